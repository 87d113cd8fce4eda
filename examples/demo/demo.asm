; A 16 KiB MSX cartridge that finds a MoonSound, sizes its sample RAM, uploads a sample, and plays a
; tune on FM and wave from the OPL4's timer interrupt. It needs no sample ROM.
;
;     pasmo -I examples/demo examples/demo/demo.asm demo.rom

INITXT		equ 006Ch		; BIOS: text screen
CHPUT		equ 00A2h		; BIOS: print the character in A
H_KEYI		equ 0FD9Ah		; hook, called on every interrupt with the registers saved

; Variables. record.tcl and the tests read the first five.
device_id	equ 0C000h		; wave register 02h, as read
ram_banks	equ 0C001h		; sample RAM, in banks of 128 KiB
interrupts	equ 0C002h		; word: timer interrupts so far
passes		equ 0C004h		; times that the tune has ended
first_status	equ 0C005h		; the first status read after NEW2
player_state	equ 0C006h
VARIABLES_SIZE	equ 32

		org 4000h
		db "AB"
		dw main
		ds 12

main:		ld hl,device_id
		ld b,VARIABLES_SIZE
clear:		ld (hl),0
		inc hl
		djnz clear
		call INITXT
		ld hl,title_text
		call print

		call detect
		ld hl,absent_text
		jr nz,finish
		ld hl,found_text
		call print

		call size_ram
		ld (ram_banks),a
		call print_ram_size

		ld hl,no_ram_text
		ld a,(ram_banks)
		or a
		jr z,play
		call upload_sample
		ld hl,uploaded_text
play:		call print
		call start_player
		ld hl,playing_text
finish:		call print
		ei
idle:		halt			; the cartridge stays paged in, for the interrupt hook
		jr idle

; Prints the text at HL, up to a zero.
print:		ld a,(hl)
		or a
		ret z
		call CHPUT
		inc hl
		jr print

; Prints A banks as KiB.
print_ram_size:	ld h,a
		ld l,0
		srl h
		rr l			; HL = 128 A
		call print_number
		ld hl,kib_text
		jr print

; Prints HL in decimal: the higher digits first, by recursion.
print_number:	ld de,-1
		ld bc,-10
count_tens:	inc de
		add hl,bc
		jr c,count_tens
		ld a,l
		add a,'0'+10
		push af
		ex de,hl
		ld a,h
		or l
		call nz,print_number
		pop af
		jp CHPUT

title_text:	db "MoonSound demo",13,10,13,10,0
absent_text:	db "No MoonSound found.",13,10,0
found_text:	db "Chip:       OPL4",13,10,"Sample RAM: ",0
kib_text:	db " KiB",13,10,0
uploaded_text:	db "Melody:     wave, from sample RAM",13,10,0
no_ram_text:	db "Melody:     FM, for lack of RAM",13,10,0
playing_text:	db "Backing:    FM",13,10,"Tempo:      timer 1 interrupt",13,10,0

		include "opl4.asm"
		include "player.asm"
		include "sounds.asm"
		include "tune.asm"

		ds 8000h-$,0FFh
