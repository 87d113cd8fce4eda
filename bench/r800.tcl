# Makes the machine "R800" in the user's folder: C-BIOS with the turbo R's CPU switch and mute port.
apply {{} {
	set file [open $::env(OPENMSX_SYSTEM_DATA)/machines/C-BIOS_MSX2+.xml]
	set machine [read $file]
	close $file
	file mkdir $::env(OPENMSX_USER_DATA)/machines
	set file [open $::env(OPENMSX_USER_DATA)/machines/R800.xml w]
	puts $file [string map {</devices> {
		<S1990 id="S1990"><io base="0xE4" num="2"/></S1990>
		<TurboRPCM id="PCM"><io base="0xA4" num="2"/><sound><volume>21000</volume></sound></TurboRPCM>
		</devices>}} $machine]
	close $file
}}
