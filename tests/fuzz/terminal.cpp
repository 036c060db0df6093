// What a terminal might send: keys, pastes, the mouse and answers; and the same bytes as input under --text.

#include "frontend/terminal/input_decoder.hpp"
#include "frontend/terminal/picture_painter.hpp"
#include "frontend/terminal/prefix_key.hpp"
#include "frontend/text_input.hpp"
#include "fuzz/fuzz.hpp"

namespace dosix::fuzz {
namespace {

using frontend::InputDecoder;
using Events = std::vector<InputDecoder::Event>;

Events decode(InputDecoder& decoder, std::string_view bytes, std::size_t piece, bool is_slow) {
    Events events;
    const auto add = [&](const Events& more) { events.insert(events.end(), more.begin(), more.end()); };
    for (std::size_t at = 0; at < bytes.size(); at += piece) {
        add(decoder.decode(bytes.substr(at, piece)));
        if ((is_slow || at + piece >= bytes.size()) && decoder.patience() != machine::never)
            add(decoder.give_up());
    }
    return events;
}

/// The answers decide the size of a picture, and where the mouse is on it.
void use(const Events& events, const frontend::Abilities& abilities, const CodePage& code_page) {
    frontend::PicturePainter painter(
        {.method = frontend::Viewport::Method::sixel, .window = {4, 3}, .abilities = abilities});
    constexpr int largest_quick_cell = 64;
    if (abilities.has_sixel && std::max(abilities.cell.width, abilities.cell.height) <= largest_quick_cell)
        painter.paint({2, 2, {{0, 0, 0}, {255, 0, 0}, {0, 255, 0}, {0, 0, 255}}}, {});

    frontend::PrefixKey prefix;
    for (const InputDecoder::Event& event : events) {
        if (const auto* mouse = std::get_if<machine::MouseEvent>(&event)) painter.on_screen(*mouse);
        if (const auto* pasted = std::get_if<InputDecoder::Pasted>(&event))
            frontend::strokes_of(pasted->character, code_page);
        if (const auto* typed = std::get_if<frontend::Typed>(&event)) {
            const auto meaning = prefix.interpret(*typed);
            if (const auto* key = std::get_if<frontend::Typed>(&meaning))
                frontend::strokes_of(*key, code_page);
            prefix.hint();
        }
    }
}

void read_as_text(std::string_view bytes, const CodePage& code_page) {
    frontend::TextInput text;
    while (!bytes.empty()) {
        const std::size_t before = bytes.size();
        if (!text.take(bytes, true, code_page)) return;
        require(bytes.size() < before, "text that has all arrived can be taken");
    }
}

}  // namespace

void terminal(Input input) {
    const CodePage& code_page = *find_code_page(input.pick<u16>({437, 866, 932}));
    const std::size_t piece = 1 + input.take<u8>();
    const std::string_view bytes = input.rest();

    InputDecoder at_once, in_pieces, slowly;
    const Events events = decode(at_once, bytes, bytes.size(), false);
    require(decode(in_pieces, bytes, piece, false) == events, "the size of reads makes no difference");
    use(events, at_once.abilities(), code_page);
    use(decode(slowly, bytes, piece, true), {}, code_page);
    read_as_text(bytes, code_page);
}

}  // namespace dosix::fuzz
