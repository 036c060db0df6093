#include <fmt/core.h>

#include "support/sandbox.hpp"

namespace dosix::test {
namespace {

Finished run_on(const Sandbox& box, const std::string& drive, const std::string& line) {
    return box.run({"--drive", "A=" + drive, "-c", line});
}

std::string varied(std::size_t size) {
    std::string bytes;
    for (int number = 0; bytes.size() < size; ++number) bytes += std::to_string(number);
    return bytes.substr(0, size);
}

void patch(const Sandbox& box, std::size_t offset, const std::string& bytes) {
    box.write("disk.img", box.read("disk.img").replace(offset, bytes.size(), bytes));
}

/// Reads what mtools wrote, and writes what it reads. `tools_name` is mtools' for the volume.
void expect_round_trip(const Sandbox& box, const std::string& drive, const std::string& tools_name) {
    box.write("in.dat", varied(30'000));
    box.output_of_shell(fmt::format("mmd -i {0} sub; mcopy -i {0} in.dat ::sub/data", tools_name));
    EXPECT_EQ(run_on(box, drive, "copy /b a:sub\\data out.dat >nul"), Finished{});
    EXPECT_TRUE(box.read("out.dat") == box.read("in.dat"));
    EXPECT_EQ(run_on(box, drive, "copy /b in.dat a:new >nul"), Finished{});
    EXPECT_TRUE(box.output_of_shell(fmt::format("mtype -i {} ::new", tools_name)) == box.read("in.dat"));
}

TEST(Formats, FloppiesOfEverySize) {
    for (const int size : {160, 180, 320, 360, 720, 1200, 1440, 2880}) {
        SCOPED_TRACE(size);
        const Sandbox box;
        box.output_of_shell(fmt::format("mformat -C -i disk.img -f {}", size));
        expect_round_trip(box, "disk.img", "disk.img");
        box.output_of_shell("fsck.fat -n disk.img");
        if (size == 2880) continue;
        patch(box, 0, std::string(512, '\0'));
        EXPECT_EQ(run_on(box, "disk.img", "copy /b a:new old.dat >nul"), Finished{}) << "with no BPB";
        EXPECT_TRUE(box.read("old.dat") == box.read("in.dat"));
    }
}

TEST(Formats, PartitionsCountAmongThoseOfFat) {
    const Sandbox box;
    box.output_of_shell(R"(truncate -s 60M disk.img
        printf '63,2000,83\n2063,20000,6\n24000,,5\n24063,8000,1\n34000,80000,c\n' | sfdisk -q disk.img
        mformat -i disk.img@@2063S -T 20000; mformat -i disk.img@@24063S -T 8000
        mformat -i disk.img@@34000S -T 80000 -F -c 1)");
    expect_round_trip(box, "disk.img", "disk.img@@2063S");
    expect_round_trip(box, "disk.img:2", "disk.img@@24063S");
    expect_round_trip(box, "disk.img:3", "disk.img@@34000S");
    EXPECT_TRUE(is_refusal(run_on(box, "disk.img:4", "ver"), 125,
                           "no FAT partition 4; found partitions of type 83h 06h"));
    EXPECT_EQ(
        box.run({"--drive", "D=disk.img", "--drive", "E=disk.img:3", "-c", "copy /b d:new e:both >nul"}),
        Finished{});
    EXPECT_TRUE(box.output_of_shell("mtype -i disk.img@@34000S ::both") == box.read("in.dat"));
}

/// Under a sanitizer, this also shows that the refusal leaks nothing.
TEST(Formats, AFullRootRefusesANewFolderAndLosesNoCluster) {
    const Sandbox box;
    box.output_of_shell("mformat -C -i disk.img -T 64 -h 1 -s 8 -c 1 -r 1; mmd -i disk.img $(seq 16)");
    EXPECT_TRUE(contains(run_on(box, "disk.img", "md a:more").errors, "Unable to create directory"));
    box.output_of_shell("fsck.fat -n disk.img");
}

TEST(Formats, Master512) {
    const Sandbox box;
    box.write("in.dat", varied(400'000));
    std::string data_disc(800 << 10, '\0');
    box.write("disk.img", data_disc.replace(0, 3, "\xFD\xFF\xFF"));
    EXPECT_EQ(run_on(box, "disk.img", "copy /b in.dat a: >nul"), Finished{});
    EXPECT_EQ(box.read("disk.img").substr(0x800, 11), "IN      DAT");
    EXPECT_TRUE(box.read("disk.img").substr(0x2000, 400'000) == box.read("in.dat"));

    std::string boot_disc(640 << 10, '\0');
    box.write("disk.img", boot_disc.replace(0x201, 4, "Hugo").replace(0x2000, 3, "\xFF\xFF\xFF"));
    EXPECT_EQ(run_on(box, "disk.img", "copy /b in.dat a: >nul"), Finished{});
    boot_disc = box.read("disk.img");
    std::string in_order;
    for (std::size_t track = 0; track < 160; ++track)
        in_order += boot_disc.substr((track % 80 * 2 + track / 80) << 12, 4096);
    EXPECT_EQ(in_order.substr(0x1200, 11), "IN      DAT");
    EXPECT_TRUE(in_order.substr(0x2000, 400'000) == box.read("in.dat"));
}

TEST(Formats, OthersAreRefusedWithWhatWasFound) {
    const Sandbox box;
    const std::pair<std::string, const char*> cases[] = {
        {"", "it is empty"},
        {"IMD 1.18: 01/01/2000", "an ImageDisk file"},
        {std::string(1440 << 10, '\0'), "unformatted"},
        {"abcNTFS    " + varied(5000), "found NTFS"},
        {varied(5000), "5000 bytes that start 30 31 32"},
    };
    for (const auto& [bytes, cause] : cases) {
        box.write("disk.img", bytes);
        EXPECT_TRUE(is_refusal(run_on(box, "disk.img", "ver"), 125, cause));
    }
    EXPECT_TRUE(is_refusal(run_on(box, "absent.img", "ver"), 125, "No such file"));
}

/// ONE has clusters 2 to 5 and TWO 6 to 9, of 512 bytes and in a FAT16 at 200h.
struct Damage : testing::Test {
    Damage() {
        box.write("data", varied(2000));
        box.output_of_shell(
            "mkfs.fat -C -a -F 16 -s 1 -R 1 -f 1 disk.img 4000; mcopy -i disk.img data ::ONE; mcopy -i "
            "disk.img data ::TWO");
    }

    void link(std::size_t cluster, char next) const { patch(box, 0x200 + 2 * cluster, {next, 0}); }

    void expect_refused(const std::string& line, const std::string& cause) const {
        const std::string before = box.read("disk.img");
        const Finished finished = run_on(box, "disk.img", line);
        EXPECT_NE(finished.status, 0) << line;
        EXPECT_TRUE(contains(finished.errors, "dosix: disk.img: " + cause));
        EXPECT_TRUE(box.read("disk.img") == before) << line;
    }

    const Sandbox box;
};

TEST_F(Damage, ALoopIsNamedAndNotFollowed) {
    link(3, 2);
    expect_refused("copy /b a:one out", "the chain of \\ONE loops at cluster 2");
    expect_refused("del a:one", "the chain of \\ONE loops");
    EXPECT_EQ(run_on(box, "disk.img", "type a:two").output, box.read("data"));
}

TEST_F(Damage, CrossLinkedFilesAreNotChanged) {
    link(7, 4);
    expect_refused("del a:one", "\\ONE and \\TWO are cross-linked at cluster 4");
    expect_refused("echo x >>a:two", "\\ONE and \\TWO are cross-linked");
    EXPECT_EQ(run_on(box, "disk.img", "type a:one").output, box.read("data"));
}

TEST_F(Damage, AClusterThatAFileLeadsToIsNotGivenOut) {
    link(5, 0);
    box.write("other", std::string(3000, 'o'));
    EXPECT_TRUE(contains(run_on(box, "disk.img", "copy other a:").errors, "the chain of \\ONE is broken"));
    EXPECT_EQ(run_on(box, "disk.img", "type a:one").output, box.read("data"));
    EXPECT_EQ(run_on(box, "disk.img", "type a:other").output, box.read("other"));
}

TEST_F(Damage, ACutImageGivesWhatItHasAndDoesNotGrow) {
    const std::string whole = box.read("disk.img");
    box.write("disk.img", whole.substr(0, whole.rfind(varied(100)) + 512));
    EXPECT_EQ(run_on(box, "disk.img", "type a:one").output, box.read("data"));
    expect_refused("copy /b a:two out", "it is cut");
    const std::size_t size = box.read("disk.img").size();
    EXPECT_NE(run_on(box, "disk.img", "copy data a:three").status, 0);
    EXPECT_EQ(box.read("disk.img").size(), size);
}

TEST_F(Damage, NoneComesOfASecondRun) {
    const std::string wait = "print 'ready' \n dos 0x0800";
    box.assemble("wait.com", wait);
    box.write("write.bat", "@echo x >a:new\r\n@wait\r\n");
    {
        Process reader(box.launch({"--drive", "A=disk.img", "wait"}));
        ASSERT_EQ(reader.receive(), "ready");
        EXPECT_EQ(run_on(box, "disk.img", "type a:one").output, box.read("data"));
        expect_refused("del a:one", "it is not written while another dosix has it in a drive");
    }
    Process writer(box.launch({"--drive", "A=disk.img", "write"}));
    ASSERT_EQ(writer.receive(), "ready");
    EXPECT_TRUE(is_refusal(run_on(box, "disk.img:ro", "dir a:"), 125, "another dosix is writing it"));
}

}  // namespace
}  // namespace dosix::test
