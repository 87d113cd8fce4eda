; Plays the tune from timer 1. Each of the three parts has two channels and takes them in turn, so a
; note's release rings on under the next, and a whole row lies between a key-off and the next key-on
; of one channel: the chip misses a key-off that lasts less than a frame.

TIMER_STEPS	equ 124			; of 80.8 microseconds: 10.017 ms
TICKS_PER_ROW	equ 24			; a row is an eighth note, at 125 beats a minute

row		equ player_state
ticks_left	equ player_state+1
channels	equ player_state+2	; for each part, the channel of its latest note
old_hook	equ player_state+5	; five bytes

MELODY_CHANNEL	equ 0			; wave voices 0 and 1, or else these FM channels
HARP_CHANNEL	equ 2
BASS_CHANNEL	equ 4

start_player:	di
		call set_up_fm
		ld a,(ram_banks)
		or a
		call nz,set_up_wave
		ld hl,channels
		ld (hl),MELODY_CHANNEL
		inc hl
		ld (hl),HARP_CHANNEL
		inc hl
		ld (hl),BASS_CHANNEL
		ld a,1
		ld (ticks_left),a

		ld hl,H_KEYI
		ld de,old_hook
		ld bc,5
		ldir
		ld a,0C3h		; JP
		ld (H_KEYI),a
		ld hl,on_interrupt
		ld (H_KEYI+1),hl

		ld de,0200h+256-TIMER_STEPS
		call write_fm
		ld de,0421h		; start timer 1, mask timer 2
		jp write_fm

set_up_wave:	ld c,0
		call set_up_voice
		inc c
set_up_voice:	call load_tone
		ld a,50h
		add a,c
		ld d,a
		ld e,MELODY_LEVEL*2+1	; at once
		jp write_wave

; Gives each of the six channels its patch from fm_channels.
set_up_fm:	ld de,0F800h+FM_MIX
		call write_wave
		ld ix,fm_channels
		ld c,0
next_channel:	ld l,(ix+0)
		ld h,(ix+1)
		ld a,(ix+2)
		call set_operator
		ld a,(ix+2)
		add a,3
		call set_operator
		ld a,0C0h
		add a,c
		ld d,a
		ld a,(ix+3)
		or (hl)
		ld e,a
		call write_fm
		ld de,4
		add ix,de
		inc c
		ld a,c
		cp 6
		jr nz,next_channel
		ret

; Writes the four bytes at HL to registers 20h, 40h, 60h and 80h of operator A.
set_operator:	ld d,a
		ld b,4
next_register:	ld a,d
		add a,20h
		ld d,a
		ld e,(hl)
		inc hl
		call write_fm
		djnz next_register
		ret

; The VDP interrupts too, and the BIOS deals with that after the hook.
on_interrupt:	in a,(STATUS)
		and TIMER1_FLAG
		call nz,on_tick
		jp old_hook

on_tick:	ld de,0480h		; clear the flag, which releases the line
		call write_fm
		ld hl,(interrupts)
		inc hl
		ld (interrupts),hl
		ld hl,ticks_left
		dec (hl)
		ret nz
		ld (hl),TICKS_PER_ROW

		ld hl,melody
		ld ix,channels
		call play_part
		ld hl,harp
		inc ix
		call play_part
		ld hl,bass
		inc ix
		call play_part

		ld hl,row
		inc (hl)
		ld a,(hl)
		cp ROWS
		ret nz
		ld (hl),0
		ld hl,passes
		inc (hl)
		ret

; Plays the present row of the part at HL, whose channel is at IX.
play_part:	ld a,(row)
		ld e,a
		ld d,0
		add hl,de
		ld a,(hl)
		cp __
		ret z
		ld b,a
		ld c,(ix+0)
		call key_off
		ld a,b
		cp XX
		ret z
		ld a,c
		xor 1
		ld c,a
		ld (ix+0),a
		call is_wave
		jr c,wave_key_on

; Starts note B on FM channel C. The octave is the block.
fm_key_on:	ld hl,fm_pitches
		call look_up_pitch
		ld a,0A0h
		add a,c
		ld d,a
		ld e,l
		call write_fm
		ld a,b
		and 70h
		rrca
		rrca
		or h
		or 20h			; key
		ld e,a
		ld a,0B0h
		add a,c
		ld d,a
		jp write_fm

; Starts note B on wave voice C. Octave 4 is the chip's 0.
wave_key_on:	ld hl,wave_pitches
		call look_up_pitch
		add hl,hl		; H = F-number bits 9-7, L = bits 6-0 and a free bit
		ld a,b
		and 70h
		sub 40h
		or h
		ld e,a
		ld a,38h
		add a,c
		ld d,a
		call write_wave
		ld e,l
		inc e			; bit 8 of the tone number
		ld a,20h
		add a,c
		ld d,a
		call write_wave
		ld e,80h		; key, centre
write_key:	ld a,68h
		add a,c
		ld d,a
		jp write_wave

; Releases channel C, which keeps its pitch.
key_off:	ld e,0
		call is_wave
		jr c,write_key
		call wait_ready
		ld a,0B0h
		add a,c
		ld d,a
		out (FM_SELECT),a
		call wait_ready
		in a,(FM_DATA)		; unlike an OPL3's, these registers can be read
		and 1Fh
		ld e,a
		jp write_fm

; Sets the carry if channel C is a wave voice.
is_wave:	ld a,(ram_banks)
		or a
		ret z
		ld a,c
		cp HARP_CHANNEL
		ret

; Gives in HL the word for note B from the table at HL.
look_up_pitch:	ld a,b
		and 0Fh
		add a,a
		ld e,a
		ld d,0
		add hl,de
		ld a,(hl)
		inc hl
		ld h,(hl)
		ld l,a
		ret
