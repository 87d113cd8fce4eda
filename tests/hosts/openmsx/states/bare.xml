<?xml version="1.0" ?>
<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'>
<!-- A machine without ROMs, so that its saved states need no other file. -->
<msxconfig>
  <info><manufacturer>Test</manufacturer><code>Bare</code><type>MSX</type></info>
  <devices>
    <primary slot="0"><RAM id="Main RAM"><mem base="0x0000" size="0x10000"/></RAM></primary>
    <VDP id="VDP"><io base="0x98" num="2"/><version>TMS9929A</version><vram>16</vram></VDP>
  </devices>
</msxconfig>
