; Talking to the OPL4: registers, detection and sample RAM.

WAVE_SELECT	equ 7Eh
WAVE_DATA	equ 7Fh
FM_SELECT	equ 0C4h
FM_DATA		equ 0C5h
FM_SELECT_HIGH	equ 0C6h		; for registers 100h-1FFh
STATUS		equ 0C4h

BUSY		equ 01h			; status bits
LOADING		equ 02h
TIMER1_FLAG	equ 40h

MEMORY_MODE	equ 02h			; wave registers
MEMORY_ADDRESS	equ 03h
MEMORY_DATA	equ 06h
MODE_PLAY	equ 10h			; tones from 384 have their headers at the start of RAM
MODE_ACCESS	equ 11h			; the same, with the CPU on the memory: no wave sound

RAM_PAGE	equ 20h			; RAM starts at 200000h
MAX_BANKS	equ 16

; A 3.58 MHz Z80 is too slow to meet BUSY, but a faster CPU is not. Changes A.
wait_ready:	in a,(STATUS)
		and BUSY
		jr nz,wait_ready
		ret

; Writes E to FM register D. Changes A.
write_fm:	call wait_ready
		ld a,d
		out (FM_SELECT),a
write_fm_data:	call wait_ready
		ld a,e
		out (FM_DATA),a
		ret

; Writes E to wave register D. Changes A.
write_wave:	call select_wave
		ld a,e
		out (WAVE_DATA),a
		ret

; Reads wave register D into A.
read_wave:	call select_wave
		in a,(WAVE_DATA)
		ret

select_wave:	call wait_ready
		ld a,d
		out (WAVE_SELECT),a
		jr wait_ready

; Turns on the OPL4's features. Returns Z if the chip is there.
detect:		in a,(STATUS)
		and BUSY		; clear on an idle chip, set on an empty port
		ret nz
		ld a,05h
		out (FM_SELECT_HIGH),a
		ld e,03h		; NEW and NEW2
		call write_fm_data
		ex (sp),hl		; outwait BUSY, so that this read is the first
		ex (sp),hl
		in a,(STATUS)
		ld (first_status),a
		ld d,MEMORY_MODE
		call read_wave
		ld (device_id),a
		and 0E0h
		cp 20h
		ret

; Points the memory address at the start of RAM bank B, and leaves D at the data register.
seek_bank:	ld a,b
		add a,a
		add a,RAM_PAGE
		ld e,a
		ld d,MEMORY_ADDRESS
		call write_wave
		ld e,0
		inc d
		call write_wave
		inc d
		call write_wave		; the low byte comes last: it loads the address
		inc d
		ret

; Returns the number of RAM banks in A. Each bank gets its number and the complement, which an open
; bus cannot both give back. Marking from the top down leaves a mirrored bank (with 640 KiB, the
; fifth repeats) with its lowest number, so that it counts once.
size_ram:	ld de,MEMORY_MODE*256+MODE_ACCESS
		call write_wave
		ld b,MAX_BANKS-1
mark_bank:	call seek_bank
		ld e,b
		call write_wave
		ld a,b
		cpl
		ld e,a
		call write_wave
		dec b
		jp p,mark_bank
check_bank:	inc b
		ld a,b
		cp MAX_BANKS
		jr z,end_access
		call seek_bank
		call read_wave
		cp b
		jr nz,end_access
		call read_wave
		cpl
		cp b
		jr z,check_bank
end_access:	ld de,MEMORY_MODE*256+MODE_PLAY
		call write_wave
		ld a,b
		ret

; Copies the tone's header and its sample to the start of RAM.
upload_sample:	ld de,MEMORY_MODE*256+MODE_ACCESS
		call write_wave
		ld b,0
		call seek_bank
		ld hl,tone
		ld b,TONE_SIZE
upload_byte:	ld e,(hl)
		inc hl
		call write_wave
		djnz upload_byte
		jr end_access

; Gives wave voice C the uploaded tone, number 384, and waits until its header is in.
load_tone:	ld a,20h
		add a,c
		ld d,a
		ld e,1			; bit 8 of the number goes first
		call write_wave
		ld a,08h
		add a,c
		ld d,a
		ld e,80h
		call write_wave
wait_loaded:	in a,(STATUS)
		and LOADING+BUSY
		jr nz,wait_loaded
		ret
