#include "roms-manifest/manifest.h"

#include <charconv>
#include <cstring>
#include <deque>
#include <memory>
#include <string>
#include <strings.h>
#include <tinyxml2.h>
#include <vector>

#include "roms-manifest/xml_text.h"
#include "util/error.h"

using tinyxml2::XMLElement;

namespace
{

constexpr uint32_t format_version = 1;
constexpr uint32_t max_rom_size = 64 << 20;

struct cartridge_entry {
    manifest_cartridge view{};
    std::vector<uint8_t> ports;
    std::vector<uint32_t> sram_kib;
    std::vector<manifest_rom> roms;
    std::vector<manifest_memory> memories;
};

[[noreturn]] void refuse(const XMLElement &element, const char *name, const std::string &need)
{
    throw xml_fault{element.GetLineNum(), std::string("<") + element.Name() +
                                              "> needs the attribute '" + name + "', with " + need};
}

const char *attribute(const XMLElement &element, const char *name)
{
    for (auto *candidate = element.FirstAttribute(); candidate; candidate = candidate->Next())
        if (strcasecmp(candidate->Name(), name) == 0)
            return candidate->Value();
    return nullptr;
}

const char *text(const XMLElement &element, const char *name)
{
    const char *value = attribute(element, name);
    if (!value || !*value)
        refuse(element, name, "some text");
    return value;
}

// The document keeps its values in a buffer of its own, which it edits in the same way.
const char *lower_case(const char *value)
{
    for (char *at = const_cast<char *>(value); *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at = static_cast<char>(*at - 'A' + 'a');
    return value;
}

const char *identifier(const XMLElement &element, const char *name)
{
    return lower_case(text(element, name));
}

bool is_set(const XMLElement &element, const char *name)
{
    const char *value = attribute(element, name);
    bool set = false;
    return value && tinyxml2::XMLUtil::ToBool(lower_case(value), &set) && set;
}

const char *hex_digits(const XMLElement &element, const char *name, size_t count)
{
    const char *value = attribute(element, name);
    if (!value || strspn(value, "0123456789abcdefABCDEF") != count || value[count])
        refuse(element, name, std::to_string(count) + " hexadecimal digits");
    return lower_case(value);
}

uint32_t hexadecimal(const XMLElement &element, const char *name, size_t digits)
{
    return static_cast<uint32_t>(strtoul(hex_digits(element, name, digits), nullptr, 16));
}

uint32_t decimal(const XMLElement &element, const char *name, uint32_t least, uint32_t most)
{
    const char *value = text(element, name);
    uint32_t number = 0;
    auto [end, failure] = std::from_chars(value, value + strlen(value), number);
    if (failure != std::errc() || *end || number < least || number > most)
        refuse(element, name,
               "a number from " + std::to_string(least) + " to " + std::to_string(most));
    return number;
}

template <typename Visit> void each_child(const XMLElement &parent, const char *name, Visit visit)
{
    for (auto *child = parent.FirstChildElement(); child; child = child->NextSiblingElement())
        if (strcasecmp(child->Name(), name) == 0)
            visit(*child);
}

const char *file_name(const XMLElement &element, const char *name)
{
    const char *file = text(element, name);
    if (strchr(file, '/') || *file == '.')
        refuse(element, name, "a plain file name");
    return file;
}

manifest_rom read_rom(const XMLElement &element)
{
    const char *file = file_name(element, "file");
    return {identifier(element, "key"),
            text(element, "title"),
            file,
            decimal(element, "size", 1, max_rom_size),
            hexadecimal(element, "crc32", 8),
            hex_digits(element, "sha1", 40),
            hex_digits(element, "sha256", 64),
            attribute(element, "stand-in") ? file_name(element, "stand-in") : nullptr};
}

void read_cartridge(const XMLElement &element, cartridge_entry &entry)
{
    uint32_t default_kib = 0;
    each_child(element, "port", [&](const XMLElement &port) {
        entry.ports.push_back(static_cast<uint8_t>(hexadecimal(port, "number", 2)));
    });
    each_child(element, "sram", [&](const XMLElement &sram) {
        entry.sram_kib.push_back(decimal(sram, "kib", 0, UINT32_MAX));
        if (is_set(sram, "default") || entry.sram_kib.size() == 1)
            default_kib = entry.sram_kib.back();
    });
    each_child(element, "rom", [&](const XMLElement &rom) { entry.roms.push_back(read_rom(rom)); });
    each_child(element, "memory", [&](const XMLElement &memory) {
        entry.memories.push_back({identifier(memory, "key"), text(memory, "title"),
                                  decimal(memory, "max-size", 1, max_rom_size)});
    });
    entry.view = {identifier(element, "name"),
                  text(element, "title"),
                  entry.ports.data(),
                  entry.ports.size(),
                  entry.sram_kib.data(),
                  entry.sram_kib.size(),
                  default_kib,
                  entry.roms.data(),
                  entry.roms.size(),
                  entry.memories.data(),
                  entry.memories.size()};
}

const char *in_words(tinyxml2::XMLError fault)
{
    switch (fault) {
    case tinyxml2::XML_ERROR_EMPTY_DOCUMENT:
        return "the file is empty";
    case tinyxml2::XML_ERROR_PARSING_ELEMENT:
        return "a tag has a stray character, or lacks its '>'";
    case tinyxml2::XML_ERROR_PARSING_ATTRIBUTE:
        return "an attribute stands twice, or is not written as name=\"value\"";
    case tinyxml2::XML_ERROR_PARSING_TEXT:
        return "there is text after the last tag";
    case tinyxml2::XML_ERROR_PARSING_CDATA:
        return "'<![CDATA[' lacks its ']]>'";
    case tinyxml2::XML_ERROR_PARSING_COMMENT:
        return "a comment lacks its '-->'";
    case tinyxml2::XML_ERROR_PARSING_DECLARATION:
        return "'<?' lacks its '?>', or is not at the start of the file";
    case tinyxml2::XML_ERROR_PARSING_UNKNOWN:
        return "'<!' lacks its '>'";
    case tinyxml2::XML_ERROR_MISMATCHED_ELEMENT:
        return "the element that starts here lacks its closing tag";
    default:
        return "a tag lacks its name or its closing tag";
    }
}

const XMLElement &read_root(tinyxml2::XMLDocument &document, const char *path)
{
    const std::string xml = xml_text_read(path);
    if (document.Parse(xml.data(), xml.size()) != tinyxml2::XML_SUCCESS) {
        const tinyxml2::XMLError fault = document.ErrorID();
        // For these the parser gives only the line of an opening tag.
        if (fault == tinyxml2::XML_ERROR_MISMATCHED_ELEMENT || fault == tinyxml2::XML_ERROR_PARSING)
            xml_text_check_pairs(xml);
        throw xml_fault{document.ErrorLineNum(), std::string(NOT_XML) + in_words(fault)};
    }
    const XMLElement *root = document.RootElement();
    if (!root || strcasecmp(root->Name(), "manifest") != 0)
        throw xml_fault{root ? root->GetLineNum() : 0, "the root element must be <manifest>"};
    uint32_t version = decimal(*root, "version", 1, UINT32_MAX);
    if (version > format_version)
        throw xml_fault{root->GetLineNum(), "format version " + std::to_string(version) +
                                                " is too new for this program; update moonsound"};
    return *root;
}

} // namespace

struct manifest {
    tinyxml2::XMLDocument document; // owns the strings
    std::deque<cartridge_entry> cartridges;
};

manifest *manifest_load(const char *path, msx_error *error)
{
    try {
        auto list = std::make_unique<manifest>();
        each_child(read_root(list->document, path), "cartridge", [&](const XMLElement &element) {
            read_cartridge(element, list->cartridges.emplace_back());
        });
        return list.release();
    } catch (const xml_fault &bad) {
        if (bad.line)
            error_set(error, "%s:%d: %s", path, bad.line, bad.text.c_str());
        else
            error_set(error, "%s: %s", path, bad.text.c_str());
    } catch (const std::bad_alloc &) {
        error_set(error, "%s: out of memory", path);
    }
    return nullptr;
}

void manifest_free(manifest *list)
{
    delete list;
}

const manifest_cartridge *manifest_cartridge_at(const manifest *list, size_t index)
{
    return index < list->cartridges.size() ? &list->cartridges[index].view : nullptr;
}

const manifest_rom *manifest_find_rom(const manifest *list, const char *cartridge, const char *key)
{
    // A name may stand twice, as where two manifests were joined.
    for (const cartridge_entry &entry : list->cartridges)
        for (const manifest_rom &rom : entry.roms)
            if (strcasecmp(entry.view.name, cartridge) == 0 && strcasecmp(rom.key, key) == 0)
                return &rom;
    return nullptr;
}
