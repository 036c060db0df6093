// A busy file earns a lease, and nobody may notice but by its speed.

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/wait.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <random>
#include <thread>

#include "base/bytes.hpp"
#include "fs/host/host_file.hpp"
#include "fs/host_folder.hpp"

namespace dosix::fs {
namespace {

class Leased : public testing::Test {
protected:
    Leased() {
        std::string pattern = std::filesystem::temp_directory_path() / "dosix-lease-XXXXXX";
        folder = mkdtemp(pattern.data());
        name = folder / "a";
        std::ofstream(name) << "old";
        descriptor = open(name.c_str(), O_RDWR);
        file.emplace(host::Descriptor{descriptor}, attribute::archive, attribute::archive, false);
        file->use_leases();
    }
    ~Leased() override { std::filesystem::remove_all(folder); }

    void SetUp() override {
        if (!earn_lease()) GTEST_SKIP() << "no leases here";
    }

    bool has_lease() const { return fcntl(descriptor, F_GETLEASE) == F_WRLCK; }

    std::string read(u32 position = 0, std::size_t size = 16) {
        std::vector<u8> bytes(size);
        bytes.resize(file->read(position, bytes).value());
        return std::string{text_of(bytes)};
    }

    /// Reads for the length of a few terms.
    bool earn_lease() {
        for (int turn = 0; turn < 300; ++turn) {
            for (int i = 0; i < 100; ++i) read();
            if (has_lease()) return true;
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return false;
    }

    std::filesystem::path folder;
    std::filesystem::path name;
    int descriptor;
    std::optional<host::HostFile> file;
};

TEST_F(Leased, AnotherOpensWriteIsSeenAtOnceAndUnderTheNextLease) {
    EXPECT_EQ(file->size(), 3U);
    std::ofstream(name) << "longer";
    EXPECT_EQ(read(), "longer");
    EXPECT_EQ(file->size(), 6U);
    std::ofstream(name) << "last";
    ASSERT_TRUE(earn_lease());
    EXPECT_EQ(read(), "last");
    EXPECT_EQ(file->size(), 4U);
}

TEST_F(Leased, ATruncationByNameIsSeenAtOnce) {
    std::filesystem::resize_file(name, 1);
    EXPECT_EQ(read(), "o");
}

TEST_F(Leased, AVolumeStillOpensTheFileAndItsLocksHold) {
    const Path path{ShortName::parse("A").value()};
    for (const bool use_openat2 : {true, false}) {
        ASSERT_TRUE(earn_lease());
        HostFolderOptions options;
        options.use_openat2 = use_openat2;
        const auto other = HostFolder::mount(folder, options).value()->open(path, {});
        ASSERT_TRUE(other);
        ASSERT_TRUE(other->file->lock({1, 1}));
        EXPECT_TRUE(file->is_locked_by_another({0, 2}));
        EXPECT_FALSE(earn_lease());
    }
}

TEST_F(Leased, AnIdleFileLosesIt) {
    for (int turn = 0; turn < 10'000 && has_lease(); ++turn)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    EXPECT_FALSE(has_lease());
}

TEST_F(Leased, ReadsFollowWritesAndResizes) {
    std::mt19937 random(1);
    std::string model = "old";
    for (int turn = 0; turn < 20'000; ++turn) {
        // Two areas that compete for the cache.
        const u32 position = random() % 10'000 + random() % 2 * (1 << 20);
        const u32 size = 1 + random() % 3000;
        if (turn % 500 == 0) {
            ASSERT_TRUE(file->resize(position));
            model.resize(position);
        } else if (random() % 4 == 0) {
            const std::string bytes(size, static_cast<char>(turn));
            ASSERT_EQ(file->write(position, bytes_of(bytes)), size);
            model.resize(std::max<std::size_t>(model.size(), position + size));
            model.replace(position, size, bytes);
        }
        const u32 start = position - std::min<u32>(position, random() % 100);
        ASSERT_EQ(read(start, size), model.substr(std::min<std::size_t>(start, model.size()), size)) << turn;
        ASSERT_EQ(file->size(), model.size());
    }
}

TEST_F(Leased, AProcessGivesItUpBeforeItStops) {
    const pid_t child = fork();  // it shares the open file, and so the lease
    if (child == 0) {
        setpgid(0, 0);  // or the host may find its group orphaned, and not stop it
        raise(SIGTSTP);
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, WUNTRACED);
    EXPECT_TRUE(WIFSTOPPED(status));
    EXPECT_FALSE(has_lease());
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
}

}  // namespace
}  // namespace dosix::fs
