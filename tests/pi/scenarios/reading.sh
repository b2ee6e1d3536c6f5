# shellcheck shell=dash disable=SC2154 # init sets $daemon.
# Nothing answers on the virtual Pi's pins, so the probe must say so. Its reads still show that
# each path turns the data lines and the translator round without two outputs meeting.

pins='9,25,4,22,17,27,11,6 23 5 24 16 12 26 - -'

for path in gpiod1 gpiod2 registers; do
	for interface in 8080 6800; do
		use_path $path
		tell module "$path/reading/$interface" $interface 96x32 "$pins"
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
