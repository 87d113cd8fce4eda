10 ' "When the Saints Go Marching In" (traditional), for the General MIDI
20 ' trumpet, piano, upright bass and drums in the wave ROM.
30 ' Loading a tone is slow, so each key of each instrument first gets a
40 ' voice of its own. Playing a note then takes only two OUTs.
50 DEFINT A-Z:DIM A,B,C,D,M,N,T ' early variables are found sooner
60 DIM F(12):FOR I=0 TO 12:READ F(I):NEXT
70 OUT &HC6,5:OUT &HC5,3 ' unlock the wave part
80 OUT &H7E,2:OUT &H7F,0 ' memory access off, or no wave voice is heard
90 READ TN:IF TN THEN READ RT,L,K:GOSUB 600:GOTO 90
100 FOR H=0 TO 2:FOR I=0 TO 4:READ K:H(H,I)=&H68+K:NEXT:NEXT
110 PRINT "When the Saints Go Marching In"
120 ' A, B, C, D and M hold key registers: chord, bass and melody.
130 ' A beat is 15 counts of TIME: 200 a minute at 50 Hz, 240 at 60 Hz.
140 M=&H68:A=M:B=M:C=M:D=M:T=0:TIME=0
150 READ C$:IF C$="" THEN 240
160 READ M$:H=INSTR("CFG",C$)-1
170 FOR I=0 TO LEN(M$)-1
180 N$=MID$(M$,I+1,1):N=INSTR("CDEFG",N$):T=T+15
190 IF TIME<T-4 THEN 190
200 IF N$<>"-" THEN OUT &H7E,M:OUT &H7F,0
210 IF N THEN M=&H67+N
220 IF I AND 1 THEN GOSUB 400 ELSE GOSUB 300
230 NEXT:GOTO 150
240 IF TIME<T+30 THEN 240
250 FOR V=&H68 TO &H7A:OUT &H7E,V:OUT &H7F,0:NEXT
260 END
290 ' Beats 1 and 3: bass and kick. Keys go off (0), wait, then on (&H8x).
300 OUT &H7E,D:OUT &H7F,0:OUT &H7E,&H78:OUT &H7F,0:D=H(H,3+I\2)
310 OUT &H7E,A:OUT &H7F,2:OUT &H7E,B:OUT &H7F,2:OUT &H7E,C:OUT &H7F,2
320 GOSUB 500
330 OUT &H7E,D:OUT &H7F,&H80:OUT &H7E,&H78:OUT &H7F,&H80
340 RETURN
390 ' Beats 2 and 4: a chord, panned right, and the hi-hat or the snare.
400 A=H(H,0):B=H(H,1):C=H(H,2):S=&H79+I\2:OUT &H7E,S:OUT &H7F,14
410 GOSUB 500
420 OUT &H7E,A:OUT &H7F,&H82:OUT &H7E,B:OUT &H7F,&H82
430 OUT &H7E,C:OUT &H7F,&H82:OUT &H7E,S:OUT &H7F,&H8E
440 RETURN
490 ' Wait for the beat, and start the melody's note if it has one.
500 IF TIME<T THEN 500
510 IF N THEN OUT &H7E,M:OUT &H7F,&H80
520 RETURN
580 ' Give a voice V to each key K of tone TN. Powers are slow, so the
590 ' pitch P, in cents, is looked up between two semitones.
600 P=K*100-RT+9600:I=P\100 MOD 12
610 F=F(I)+((F(I+1)-F(I))*(P MOD 100)+50)\100
620 OUT &H7E,&H68+V:OUT &H7F,0
630 OUT &H7E,&H38+V:OUT &H7F,(P\1200-7 AND 15)*16+F\128
640 OUT &H7E,&H20+V:OUT &H7F,(F AND 127)*2+TN\256
650 OUT &H7E,8+V:OUT &H7F,TN AND 255:WAIT &HC4,2,2
660 OUT &H7E,&H50+V:OUT &H7F,L*2+1
670 V=V+1:READ K:IF K THEN 600 ELSE RETURN
700 ' The F-numbers of an octave's semitones.
710 DATA 0,61,125,194,266,343,424,510,602,698,801,909,1024
720 ' Tone, root, attenuation in steps of 0.375 dB, MIDI keys, 0. The root
730 ' is 100 times the note that sounds at octave 1 and F-number 0.
740 ' Voices 0-4: trumpet, split at keys 68-72, 73-78 and 79-85.
750 DATA 247,8364,6,72,0, 250,8986,6,74,76,77,0, 249,9523,2,79,0
760 ' Voices 5-11: grand piano, split at keys 58-63 and 64-69.
770 DATA 304,7472,28,59,60,62,0, 305,7968,28,64,65,67,69,0
780 ' Voices 12-15: upright bass, keys 21-48.
790 DATA 4,4509,24,36,38,41,43,0
800 ' Voices 16-18: kick, closed hi-hat and snare.
810 DATA 17,4986,22,36,0, 121,4188,16,42,0, 209,5242,26,38,0, 0
820 ' The chords C, F and G: three piano voices and two bass voices.
830 DATA 6,8,10,12,15, 6,9,11,14,12, 5,7,10,15,13
840 ' A chord and up to a bar of melody, a letter a beat. - holds, . rests.
850 DATA C,.CEF, C,G---, C,.CEF, C,G---, C,.CEF, C,G-E-, C,C-E-, G,D---
860 DATA G,.EED, C,C--C, C,E-GG, F,GF--, F,..EF, C,G-E-, C,C-, G,D-
870 DATA C,C---, C,-,""
