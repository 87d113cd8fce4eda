10 ' Beethoven's Ode to Joy, on one FM channel.
20 DEFINT A-Z
30 OUT &HC6,5:OUT &HC5,3 ' unlock all of the chip
40 READ R:IF R>=0 THEN READ V:GOSUB 200:GOTO 40
50 FOR I=1 TO 5:READ F(I):NEXT
60 PRINT "Ode to Joy"
70 READ N,L:IF N=0 THEN END
80 ' B0h holds the key (32), the block (4, times 4) and the top of F.
90 R=&HA0:V=F(N) AND 255:GOSUB 200
100 R=&HB0:V=32+4*4+F(N)\256:GOSUB 200
110 ' An empty integer loop takes about half a millisecond a turn.
120 FOR I=1 TO L*450-250:NEXT
130 V=V-32:GOSUB 200 ' key off
140 FOR I=1 TO 150:NEXT
150 GOTO 70
200 OUT &HC4,R:OUT &HC5,V:RETURN
300 ' The sound, as register and value. The modulator gives the colour:
310 ' sustain and multiple, level, attack and decay, release, waveform.
320 DATA &H20,&H21,&H40,&H22,&H60,&HF2,&H80,&H36,&HE0,0
330 ' The same for the carrier, which is what you hear.
340 DATA &H23,&H21,&H43,0,&H63,&HD2,&H83,&H29,&HE3,0
350 ' Both speakers.
360 DATA &HC0,&H30,-1
400 ' F-numbers of C, D, E, F and G: hertz * 2^(20-block) / 49516.
410 DATA 346,389,436,462,519
500 ' The tune, as note (1 is C) and length in quavers.
510 DATA 3,2,3,2,4,2,5,2, 5,2,4,2,3,2,2,2
520 DATA 1,2,1,2,2,2,3,2, 2,3,1,1,1,4, 0,0
