# shellcheck shell=dash disable=SC2154 # init sets $daemon.
# Nothing answers on the virtual Pi's pins, so the probe must say so. Its reads still show that
# each path turns the data lines and the translator round without two outputs meeting.

pins='9,25,4,22,17,27,11,6 23 5 24 16 12 26 - -'

# As Raspberry Pi OS leaves an 8080 bus whose daemon was killed: DIR (26), /CS (16) and /RD (24) low.
leave_in_mid_read() {
	devmem 0x3f20001c 32 $((1 << 26 | 1 << 16 | 1 << 24))
	devmem 0x3f200004 32 $(($(devmem 0x3f200004) | 1 << 18))
	devmem 0x3f200008 32 $(($(devmem 0x3f200008) | 1 << 18 | 1 << 12))
	for pin in 26 16 24; do
		devmem 0x3f200028 32 $((1 << pin))
	done
}

for path in gpiod1 gpiod2 registers; do
	for interface in 8080 6800; do
		use_path $path
		tell module "$path/reading/$interface" $interface 96x32 "$pins"
		[ $interface = 6800 ] || leave_in_mid_read
		# shellcheck disable=SC2046,SC2086 # The pins and the options are meant to be split.
		if timeout 60 $daemon --socket "$TRIPLANE_SERVER" --bus gpio --panel sed1335:96x32 \
			--set panel.interface=$interface --set panel.read=on $(pins_to_options $pins) \
			>/tmp/daemon.log 2>&1; then
			false
		fi
		logged "$path_says"
		logged 'no SED1335 answers'
		tell was-read
	done
done
