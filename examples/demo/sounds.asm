; The instruments and their tuning: equal temperament, with A4 at 440 Hz.

FM_MIX		equ 00h			; no attenuation
MELODY_LEVEL	equ 4			; in steps of -0.375 dB

; F-numbers from C to B. FM: hertz in octave 4 * 65536 / 49516.
fm_pitches:	dw 346,367,389,412,436,462,490,519,550,582,617,654
; Wave: 1024 * (hertz in octave 4 * CYCLE / 22050 - 1).
wave_pitches:	dw 9,70,135,204,277,355,437,523,615,713,816,926

; A patch is the modulator's and the carrier's registers 20h, 40h, 60h and 80h, then the feedback.
flute_patch:	db 61h,20h,0A2h,26h,  61h,04h,0A2h,37h,  06h
harp_patch:	db 02h,24h,0F5h,0F5h,  01h,0Eh,0E4h,0F5h,  00h
bass_patch:	db 01h,1Eh,0F3h,0F6h,  01h,06h,0D2h,0F7h,  00h

LEFT		equ 10h
RIGHT		equ 20h

; For each channel: its patch, its first operator and its outputs.
fm_channels:	dw flute_patch
		db 0,LEFT+RIGHT
		dw flute_patch
		db 1,LEFT+RIGHT
		dw harp_patch
		db 2,LEFT
		dw harp_patch
		db 8,RIGHT
		dw bass_patch
		db 9,LEFT+RIGHT
		dw bass_patch
		db 10,LEFT+RIGHT

CYCLE		equ 85			; samples

tone:		db 80h+RAM_PAGE,0,sample-tone	; 16 bits, right after this header
		db 0,0			; loop from the start
		db 0FFh,256-CYCLE	; the length, negated
		db 21h			; a slight vibrato at 5.2 Hz
		db 0B4h			; attack, first decay
		db 22h			; decay level, second decay
		db 0F8h			; no rate correction, release
		db 00h			; no tremolo
; One cycle, high bytes first: five harmonics as sines of size 1, 0.45, 0.22, 0.1 and 0.05.
sample:
		db 0,0, 21,98, 41,239, 60,226, 77,147, 91,136, 102,118, 110,71, 115,24
		db 117,48, 116,248, 114,237, 111,148, 107,109, 102,229, 98,85, 93,247, 89,233
		db 86,48, 82,186, 79,107, 76,33, 72,188, 69,38, 65,83, 61,69, 57,14
		db 52,196, 48,134, 44,111, 40,153, 37,16, 33,216, 30,229, 28,37, 25,124
		db 22,203, 19,246, 16,230, 13,143, 9,240, 6,18, 2,11, 253,245, 249,238
		db 246,16, 242,113, 239,26, 236,10, 233,53, 230,132, 227,219, 225,27, 222,40
		db 218,240, 215,103, 211,145, 207,122, 203,60, 198,242, 194,187, 190,173, 186,218
		db 183,68, 179,223, 176,149, 173,70, 169,208, 166,23, 162,9, 157,171, 153,27
		db 148,147, 144,108, 141,19, 139,8, 138,208, 140,232, 145,185, 153,138, 164,120
		db 178,109, 195,30, 214,17, 234,158
TONE_SIZE	equ $-tone
