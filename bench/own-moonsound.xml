<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'>
<!-- openMSX's own MoonSound, with a blank ROM. -->
<msxconfig><devices><MoonSound id="Own">
  <io base="0x7E" num="2"/><io base="0xC4" num="4"/><rom><size>2048</size></rom>
  <sound><volume>17000</volume></sound><sampleram>128</sampleram>
</MoonSound></devices></msxconfig>
