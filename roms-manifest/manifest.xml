<?xml version="1.0" encoding="UTF-8"?>
<manifest version="1">
  <cartridge name="moonsound" title="MoonSound (Yamaha OPL4)">
    <port number="7E"/>
    <port number="7F"/>
    <port number="C4"/>
    <port number="C5"/>
    <port number="C6"/>
    <port number="C7"/>
    <sram kib="0"/>
    <sram kib="128" default="true"/>
    <sram kib="256"/>
    <sram kib="512"/>
    <sram kib="640"/>
    <sram kib="1024"/>
    <sram kib="2048"/>
    <rom key="rom" title="Yamaha YRW801 sample ROM" file="yrw801.rom" size="2097152"
         crc32="2a9d8d43"
         sha1="32760893ce06dbe3930627755ba065cc3d8ec6ca"
         sha256="0481e861f639fa3d6a64a75b735035a54b0875d57aaae33fdbe400146c80423f"
         stand-in="moonsound-free.rom"/>
  </cartridge>
  <cartridge name="opn2c" title="Yamaha YM3438 (OPN2C)">
    <port number="14"/>
    <port number="15"/>
    <port number="16"/>
    <port number="17"/>
  </cartridge>
  <cartridge name="opnb" title="Yamaha YM2610 (OPNB)">
    <port number="14"/>
    <port number="15"/>
    <port number="16"/>
    <port number="17"/>
    <memory key="rom-a" title="ADPCM-A samples" max-size="16777216"/>
    <memory key="rom-b" title="ADPCM-B samples" max-size="16777216"/>
  </cartridge>
</manifest>
