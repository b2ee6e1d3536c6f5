"""What people write without Triplane: the screen of pi.conf, with luma.oled and psutil.

Its bus only counts the bytes, and SIGUSR1 prints their number.
"""
import signal
import socket
import time

import psutil
from luma.core.render import canvas
from luma.oled.device import ssd1306


class CountingBus:
    count = 0

    def command(self, *values):
        self.count += len(values)

    def data(self, values):
        self.count += len(values)

    def cleanup(self):
        pass


def address():
    found = [each.address for name, all_of_one in psutil.net_if_addrs().items() if name != "lo"
             for each in all_of_one if each.family == socket.AF_INET]
    return found[0] if found else "no network"


def temperature():
    sensors = [each for group in psutil.sensors_temperatures().values() for each in group]
    return f"{sensors[0].current:.0f}°C" if sensors else "--"


def draw_bar(draw, y, label, percent):
    draw.text((0, y), f"{label} {percent:.0f}%", fill="white")
    draw.rectangle((70, y + 2, 127, y + 8), outline="white")
    draw.rectangle((70, y + 2, 70 + 57 * percent // 100, y + 8), fill="white")


bus = CountingBus()
device = ssd1306(bus)
signal.signal(signal.SIGUSR1, lambda *_: print(bus.count, flush=True))
print("ready", flush=True)
while True:
    with canvas(device) as draw:
        draw.text((0, 0), f"IP {address()}", fill="white")
        draw_bar(draw, 13, "CPU", psutil.cpu_percent())
        draw.text((0, 26), f"Temp {temperature()}", fill="white")
        draw_bar(draw, 39, "Memory", psutil.virtual_memory().percent)
        draw_bar(draw, 52, "Disk", psutil.disk_usage("/").percent)
    time.sleep(1)
