triplane-status(1)

# NAME

triplane-status - show this machine's name, addresses, clock and load on the panel

# SYNOPSIS

*triplane-status* [_option_]...

# DESCRIPTION

*triplane-status* puts four pages of tiles on the panel, each on a screen of its
own, and they take turns with any others. It does not need *triplane-tiles*(1).
A small panel shows the first things in each list below.

*overview*
	Host name, clock and main address, then the processor, temperature, memory,
	disk and uptime. A large panel also has the date. One that is under 40
	pixels high has only the name, address, date and clock.

*system*
	Graphs of the processor, temperature, memory and load average.

*network*
	Addresses, and graphs of the bytes received and sent.

*disk*
	Used and free space, and graphs of the bytes read and written on all
	physical disks.

A page's screen is named *status-*_page_, so *triplane screen status-network*
pins one. Its surface is at z -1, under whatever else is on the screen.

A tile has a warning mark above 70 °C, 90% of the memory or 85% of a disk. It is
critical, and inverted, above 80 °C or 95% of a disk. That raises an alarm, as
a critical reading does: the panel lights up, and that page comes forward for a
while, even over a pin. For other limits, use *triplane-collect*(1).

Only the page that is being shown gets new values, except on a slow panel. It
goes on measuring, so the graphs stay complete.

What the machine lacks, such as a temperature sensor, is left out until it
appears. What stops answering shows --, and the log gives the cause. A kB is
1,000 bytes.

It waits for a daemon that is not running, and draws again after one restarts.
Its screens are removed when it exits.

# OPTIONS

*--server* _path_|[*tls://*]_host_:_port_
	The daemon. The default is *$TRIPLANE_SERVER*, or else its usual socket.

*--pages* _list_
	The pages to show, with commas between them. The default is all.

*--dwell* _seconds_
	How long each page stays. The default is the daemon's.

*--priority* _n_|_name_
	The screens' priority, as for *triplane*(1). The default is *normal*. At
	*background* they are shown only while there is no ordinary screen.

*--interval* _seconds_
	The time between measurements, and between the points of a graph. The default
	is 2, and the least 0.1. Units such as *500ms* and *1m* are understood.

*--at* _position_, *--size* _width_*x*_height_
	Use only part of the panel. They are written as for *triplane*(1).

*--disk* _path_
	Show the file system that holds _path_, in place of the root. Up to four may
	be given; the first is also on the overview.

*--interface* _name_
	Show the addresses and traffic of this interface alone. By default, traffic
	is summed over the physical interfaces, or over all but loopback if there
	are none.

*--sensor* _name_
	The temperature sensor, as named in /sys/class/thermal/\*/type or
	/sys/class/hwmon/\*/name. The default is the processor's, or else any.

*--fahrenheit*, *--12-hour*
	Show the temperature and the clock that way.

*--root* _folder_
	Read _folder_/proc and _folder_/sys, as in a container that has the host's
	mounted there. Addresses are still those of its own network namespace.

*--help*, *--version*
	Print that, and exit.

# ENVIRONMENT

*TRIPLANE_SERVER*, *TRIPLANE_TOKEN_FILE*, *TRIPLANE_CA_FILE*
	As for *triplane*(1).

*TZ*
	The clock's time zone, if it is not the machine's.

# FILES

_/etc/default/triplane-status_
	The service takes its options from *ARGS* in this file.

# EXIT STATUS

0 after SIGINT or SIGTERM, 1 if it cannot start, 2 for wrong usage.

# EXAMPLES

Two pages, ten seconds each, below a bar of your own that is 20 pixels high:

	triplane-status --pages overview,disk --dwell 10 --at 0,20 --disk /srv

# SEE ALSO

*triplane*(1), *triplane-collect*(1), *triplane-tiles*(1), *triplane-web*(1),
*triplaned*(8)
