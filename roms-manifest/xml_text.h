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

// Throws an xml_fault at the first tag that lacks its partner.
void xml_text_check_pairs(const std::string &xml);

#define NOT_XML "cannot be read as XML: "

#endif
