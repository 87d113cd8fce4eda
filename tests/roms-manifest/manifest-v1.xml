<?xml version="1.0" encoding="UTF-8"?>
<!-- Format version 1, which must stay readable. The image is that of synthetic_rom.h. -->
<manifest version="1">
  <cartridge name="moonsound" title="Test &amp; cartridge">
    <port number="7e"/>
    <port number="C4"/>
    <sram kib="64"/>
    <sram kib="256" default="true"/>
    <later-addition/>
    <rom key="rom" title="test ROM" file="test.rom" size="2097152"
         crc32="0c8c269d"
         sha1="893D1CED5EBA0C286ECB6503D79851312981FFB5"
         sha256="22e4297a3e79dd8133e6c42276b7eec257b8f2d1620f215e576064d91118708e"/>
  </cartridge>
  <cartridge name="bare" title="Bare"/>
</manifest>
