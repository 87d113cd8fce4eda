# The files in the machine's slots and drives, which a recording must never replace.
namespace eval plugin_bridge {

variable slots {carta cartb cartc cartd diska diskb hda hdb cassetteplayer}

proc media_files {} {
	variable slots
	lmap slot $slots {
		if {[catch {lindex [$slot] 1} file] || $file eq ""} continue
		set file
	}
}

# A slot's command exists only while a machine has that slot.
proc watch_media {} {
	variable slots
	foreach slot $slots {
		if {[info commands ::$slot] eq ""} continue
		trace remove execution ::$slot leave [namespace code on_medium]
		trace add execution ::$slot leave [namespace code on_medium]
	}
	spare_media
}

proc on_medium {command args} {
	if {[llength $command] > 1} spare_media
}

}
