// An XML file as UTF-8 text that is safe to parse.
#ifndef ROMS_XML_TEXT_H
#define ROMS_XML_TEXT_H

#include <string>

// A line of 0 stands for the whole file.
struct xml_fault {
    int line;
    std::string text;
};

// Throws xml_fault.
std::string xml_text_read(const char *path);

#endif
