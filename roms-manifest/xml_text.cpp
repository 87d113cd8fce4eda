#include "roms-manifest/xml_text.h"

#include <algorithm>
#include <cctype>
#include <iconv.h>
#include <memory>
#include <string_view>
#include <vector>

#include "input/limits.h"
#include "input/unicode.h"
#include "msxbus/msx_plugin.h"

extern "C" {
#include "input/lookalike.h"
#include "input/text.h"
}

namespace
{

using std::string_view;
constexpr size_t nowhere = string_view::npos;

int line_of(string_view xml, size_t at)
{
    return 1 + static_cast<int>(std::count(xml.begin(), xml.begin() + at, '\n'));
}

[[noreturn]] void refuse(string_view xml, size_t at, const std::string &text)
{
    throw xml_fault{line_of(xml, at), text};
}

std::string read_lines(const char *path)
{
    msx_error error;
    std::unique_ptr<input, void (*)(input *)> source(input_open(path, &error), input_close);
    if (!source || !input_limit(source.get(), LIMIT_MANIFEST_MIB, "a manifest", &error))
        throw xml_fault{0, error.text};
    std::unique_ptr<text_reader, void (*)(text_reader *)> reader(text_open(source.get()),
                                                                 text_close);
    if (!reader)
        throw std::bad_alloc();
    std::string xml;
    const char *lines;
    for (size_t size; text_next_lines(reader.get(), &lines, &size, &error); xml.append(lines, size))
        if (size == 0)
            return xml;
    refuse(xml, xml.size(), error.text);
}

bool is_utf8(string_view xml)
{
    for (size_t at = 0; at < xml.size();) {
        unicode_character next = utf8_decode(xml.data() + at, xml.size() - at);
        if (next.state != UNICODE_WHOLE)
            return false;
        at += next.size;
    }
    return true;
}

std::string declared_encoding(string_view xml)
{
    std::string declaration(xml.substr(0, xml.find('>')));
    for (char &letter : declaration)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    size_t start = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (start == nowhere || declaration.find("<?xml") == nowhere)
        return "";
    string_view rest = string_view(declaration).substr(start + 1);
    return std::string(rest.substr(0, rest.find_first_of("\"'/")));
}

// Editors change the encoding and leave the declaration, so that counts only where it fits.
std::string as_utf8(std::string xml)
{
    const std::string encoding = declared_encoding(xml);
    if (encoding.empty() || is_utf8(xml))
        return xml;
    // Windows gives that name to its own, larger set.
    const bool is_shift_jis =
        encoding == "shift_jis" || encoding == "shift-jis" || encoding == "sjis";
    iconv_t converter = iconv_open("UTF-8", is_shift_jis ? "CP932" : encoding.c_str());
    if (reinterpret_cast<intptr_t>(converter) == -1)
        return xml;
    std::string converted(3 * xml.size(), '\0');
    char *from = xml.data(), *to = converted.data();
    size_t left = xml.size(), room = converted.size();
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    converted.resize(converted.size() - room);
    return left == 0 && declared_encoding(converted) == encoding ? converted : xml;
}

// Returns where the tag ends. The parser takes time by the square of a tag's length.
size_t check_tag(string_view xml, size_t start)
{
    size_t at = start;
    while (at < xml.size() && xml[at] != '>') {
        if (const char *lookalike = lookalike_at(xml.data() + at, xml.size() - at))
            refuse(xml, at, std::string("the line has ") + lookalike);
        if (xml[at] == '"' || xml[at] == '\'')
            at = std::min(xml.find(xml[at], at + 1), xml.size() - 1);
        at += utf8_decode(xml.data() + at, xml.size() - at).size;
    }
    if (at - start >= size_t{LIMIT_XML_TAG_KIB} << 10)
        refuse(xml, start,
               "the tag is longer than " + std::to_string(LIMIT_XML_TAG_KIB) +
                   " KiB; shorten it, or add a missing quote");
    return at < xml.size() ? at : nowhere;
}

// How markup that is no tag ends, or NULL.
const char *closer_of(string_view markup)
{
    static const char *const kinds[][2] = {
        {"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}, {"<!", ">"}};
    for (const auto &[opener, closer] : kinds)
        if (markup.substr(0, string_view(opener).size()) == opener)
            return closer;
    return nullptr;
}

// Visits the places of each tag's '<' and '>'.
template <typename Visit> void each_tag(string_view xml, Visit visit)
{
    for (size_t at = xml.find('<'), end; at != nowhere; at = xml.find('<', end)) {
        const char *closer = closer_of(xml.substr(at));
        end = closer ? xml.find(closer, at + 2) : check_tag(xml, at);
        if (!closer && end != nowhere)
            visit(at, end);
    }
}

// What is merely malformed is left to the parser.
void check_markup(string_view xml)
{
    int depth = 0;
    each_tag(xml, [&](size_t at, size_t end) {
        if (xml[at + 1] == '/')
            depth--;
        else if (depth == LIMIT_XML_DEPTH)
            refuse(xml, at,
                   "the elements are nested more than " + std::to_string(LIMIT_XML_DEPTH) +
                       " deep; close some");
        else if (xml[end - 1] != '/')
            depth++;
    });
}

std::string tag_name(string_view xml, size_t at)
{
    constexpr size_t longest_shown = 40;
    string_view rest = xml.substr(at + (xml[at + 1] == '/' ? 2 : 1), longest_shown);
    return std::string(rest.substr(0, rest.find_first_of(" \t\n/>")));
}

} // namespace

std::string xml_text_read(const char *path)
{
    std::string xml = as_utf8(read_lines(path));
    check_markup(xml);
    return xml;
}

void xml_text_check_pairs(const std::string &xml)
{
    std::vector<size_t> open;
    each_tag(xml, [&](size_t at, size_t end) {
        const std::string name = tag_name(xml, at);
        if (name.empty())
            refuse(xml, at, NOT_XML "a tag's name must come straight after '<' or '</'");
        if (xml[at + 1] != '/') {
            if (xml[end - 1] != '/')
                open.push_back(at);
        } else if (!open.empty()) {
            if (name != tag_name(xml, open.back()))
                refuse(xml, at,
                       NOT_XML "</" + name + "> does not close the <" + tag_name(xml, open.back()) +
                           "> of line " + std::to_string(line_of(xml, open.back())));
            open.pop_back();
        }
    });
    if (!open.empty())
        refuse(xml, open.back(), NOT_XML "<" + tag_name(xml, open.back()) + "> is never closed");
}
