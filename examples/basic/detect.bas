10 ' Is there a MoonSound? This makes no sound.
20 ' A port with nothing behind it reads 255.
30 IF INP(&HC4)=255 THEN PRINT "No MoonSound":END
40 ' Unlock the wave part: FM register 5 of bank 1.
50 OUT &HC6,5:OUT &HC5,3
60 ' The top 3 bits of wave register 2 are the ID: 1 for an OPL4.
70 OUT &H7E,2:ID=INP(&H7F)\32
80 IF ID=1 THEN PRINT "MoonSound found" ELSE PRINT "FM chip, but no OPL4"
