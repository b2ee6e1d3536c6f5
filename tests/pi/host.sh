# shellcheck shell=dash disable=SC2154 # Its users set $source, $work and $task.
# The virtual machines of pi-test and install-test, from the host's side.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/triplane/pi
limit_s=1800

say() {
	echo "$task: $*"
}

# logged NAME COMMAND...: shows the command's output only if it fails.
logged() {
	log=$work/$1.log
	shift
	"$@" >"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	say "failed: $*; the whole log is $log" >&2
	return 1
}

fetch() {
	mkdir -p "$work" "$cache"
	[ -x "$source/configure" ] || logged autoreconf autoreconf -i "$source"
	flock "$cache" "$source/tests/pi/fetch" "$cache" "$@"
}

# start_initramfs INIT: makes the folder $guest, with busybox and the kernel's modules.
start_initramfs() {
	guest=$work/guest
	rm -rf "$guest"
	for folder in bin dev etc proc run sys tmp; do
		mkdir -p "$guest/$folder"
	done
	cp "$cache/busybox/bin/busybox" "$guest/bin"
	cp -r "$cache/kernel/lib" "$guest"
	cp "$1" "$guest/init"
}

# make_pictures FOLDER: for the host, and in FOLDER/pictures for the guest.
make_pictures() {
	mkdir -p "$work/pictures"
	/usr/bin/python3 "$source/tests/pi/pictures.py" "$work/pictures"
	cp -r "$work/pictures" "$1"
}

finish_initramfs() {
	(cd "$guest" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"
}

# node PATH NAME=TYPE:VALUE...: adds to the device tree. TYPE is fdtput's: s for text, x for numbers.
node() {
	local path="$1" property value
	shift
	fdtput -p -c "$work/pi.dtb" "$path"
	for property; do
		value=${property#*=}
		# shellcheck disable=SC2086 # Several numbers are meant to be split.
		fdtput -t "${value%%:*}" "$work/pi.dtb" "$path" "${property%%=*}" ${value#*:}
	done
}

# QEMU's I2C and SPI blocks do nothing. So the kernel drives the same pins of the header as GPIOs,
# and /dev/i2c-1 and /dev/spidev0.0 appear when the modules i2c-gpio and spi-gpio are loaded.
make_device_tree() {
	cp "$cache/kernel/pi.dtb" "$work/pi.dtb"
	gpio=$(fdtget -t x "$work/pi.dtb" /soc/gpio@7e200000 phandle)
	node /i2c compatible=s:i2c-gpio "sda-gpios=x:$gpio 2 6" "scl-gpios=x:$gpio 3 0" \
		i2c-gpio,scl-output-only=x: i2c-gpio,delay-us=x:1 '#address-cells=x:1' '#size-cells=x:0'
	node /spi compatible=s:spi-gpio "sck-gpios=x:$gpio b 0" "mosi-gpios=x:$gpio a 0" \
		"cs-gpios=x:$gpio 8 1" num-chipselects=x:1 '#address-cells=x:1' '#size-cells=x:0'
	# spidev takes only a few names, such as this one.
	node /spi/panel@0 compatible=s:rohm,dh2228fv reg=x:0 spi-max-frequency=x:989680
	node /aliases i2c1=s:/i2c spi0=s:/spi
	node /framebuffer@3c100000 compatible=s:simple-framebuffer 'reg=x:3c100000 96000' \
		width=x:280 height=x:1e0 stride=x:500 format=s:r5g6b5
	# Bluetooth would take the serial port.
	fdtput -r "$work/pi.dtb" /soc/serial@7e201000/bluetooth
}

# boot KERNEL_OPTIONS QEMU_OPTION...
boot() {
	# For speed: QEMU translates code again at each new address, and after each switch of page tables.
	local options="$1 nokaslr norandmaps mitigations=off cryptomgr.notests"
	shift
	/usr/bin/python3 "$source/tests/pi/watch.py" "$work" \
		timeout --foreground $limit_s qemu-system-aarch64 -nic none -display none -monitor none \
		-no-reboot -kernel "$cache/kernel/vmlinuz" -initrd "$work/initramfs" \
		-append "$options console=ttyAMA0 quiet printk.devkmsg=on" "$@"
}

# boot_pi KERNEL_OPTIONS QEMU_OPTION...: logs the writes to registers in $work/writes.
boot_pi() {
	local options="$1"
	shift
	make_device_tree
	rm -f "$work/writes"
	boot "$options iomem=relaxed" -M raspi3b \
		-dtb "$work/pi.dtb" -trace memory_region_ops_write -D "$work/writes" "$@"
}

# boot_virt KERNEL_OPTIONS QEMU_OPTION...: QEMU's generic board, for what its Pi does not have.
boot_virt() {
	local options="$1"
	shift
	boot "$options" -M virt -cpu cortex-a53 -m 1G "$@"
}
