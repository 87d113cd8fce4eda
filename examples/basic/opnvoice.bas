10 ' The six sample voices of the YM3438's manual, one on each channel.
20 DEFINT A-Z:DIM F(11):FOR I=0 TO 11:READ F(I):NEXT
30 IF INP(&H14)=255 THEN PRINT "No YM3438 at 14h; try --device opn2c":END
40 FOR C=0 TO 5
50 ' Channels 4 to 6 are in the second bank, two ports up.
60 P=&H14+2*(C\3):O=C MOD 3:K=O+4*(C\3)
70 READ N$,B:PRINT N$:GOSUB 200
80 N=B:L=800:GOSUB 400:N=B+4:GOSUB 400:N=B+7:GOSUB 400
90 N=B+12:L=1800:GOSUB 400:FOR I=1 TO 600:NEXT
100 ' Some voices ring for long, so give all four a quick release.
110 FOR R=&H80+O TO &H8F STEP 4:V=&HF8:GOSUB 500:NEXT
120 NEXT:END
200 ' Load a voice. S1 to S4 lie at offsets 0, 8, 4 and 12.
210 READ AL,FB,LF,AD,PD:OUT &H14,&H22:OUT &H15,LF
220 R=&HB0+O:V=FB*8+AL:GOSUB 500:R=&HB4+O:V=&HC0+AD*16+PD:GOSUB 500
230 FOR S=0 TO 3:READ TL,ML,DT,AR,DR,SL,SR,RR,KS,AM
240 IF DT<0 THEN DT=4-DT
250 R=&H30+O+8*(S AND 1)+4*(S\2):V=DT*16+ML:GOSUB 500
260 R=R+16:V=TL:GOSUB 500:R=R+16:V=KS*64+AR:GOSUB 500
270 R=R+16:V=AM*128+DR:GOSUB 500:R=R+16:V=SR:GOSUB 500
280 R=R+16:V=SL*16+RR:GOSUB 500:NEXT:RETURN
400 ' Play note N (48 is middle C) for L turns. A4h must come before A0h.
410 R=&HA4+O:V=(N\12)*8+F(N MOD 12)\256:GOSUB 500
420 R=&HA0+O:V=F(N MOD 12) AND 255:GOSUB 500
430 OUT &H14,&H28:OUT &H15,&HF0+K:FOR I=1 TO L:NEXT ' key on
440 OUT &H15,K:FOR I=1 TO 80:NEXT:RETURN ' key off
500 OUT P,R:OUT P+1,V:RETURN
600 ' F-numbers of C to B: hertz * 2^(21-block) / 55556.
610 DATA 617,654,693,734,778,824,873,925,980,1038,1100,1165
620 ' A voice: name, first note, algorithm, feedback, LFO (8 + speed, or 0),
630 ' AMS and PMS. Then for each of S1 to S4: total level, multiple, detune,
640 ' attack, decay, sustain level, sustain rate, release, key scale, AM.
700 DATA Bell,36,4,3,8,2,0
710 DATA 30,15,3,31,4,1,10,3,1,1, 5,3,-1,30,8,10,6,3,1,0
720 DATA 19,7,-1,31,4,9,17,1,1,0, 2,2,0,31,5,5,12,3,1,0
730 DATA Piano,61,4,2,0,1,0
740 DATA 37,1,0,31,0,4,8,0,3,0, 3,0,0,25,7,3,6,7,2,0
750 DATA 33,2,0,31,0,4,8,0,3,0, 3,1,0,27,7,3,6,7,2,0
760 DATA Organ,43,5,7,0,0,0
770 DATA 39,5,3,31,18,2,0,15,3,0, 41,2,3,31,15,0,0,15,0,0
780 DATA 30,8,3,31,4,0,0,15,0,0, 24,1,3,31,15,0,0,15,0,0
790 DATA Brass,36,2,7,9,0,2
800 DATA 29,1,0,12,5,12,0,8,1,0, 36,2,0,24,2,0,0,8,1,0
810 DATA 46,1,0,12,5,0,0,8,0,0, 0,1,0,19,3,1,0,8,1,0
820 DATA Strings,40,2,7,9,0,1
830 DATA 26,1,3,25,10,1,0,5,1,0, 33,1,1,25,11,4,0,9,1,0
840 DATA 37,1,0,21,11,2,0,6,1,0, 0,1,1,9,10,0,0,6,1,0
850 DATA Vibraphone,60,4,4,9,2,1
860 DATA 56,12,-1,31,16,11,6,7,2,0, 6,8,-3,30,12,15,2,10,1,0
870 DATA 41,7,0,31,4,1,2,0,2,1, 0,1,0,28,6,4,8,1,1,0
