"""luma_bytes.py CHIP: what luma.oled sends for the 128x64 frames on standard input.

Prints the mean bytes of an update after the first, without and with I2C's framing, and its version.
"""
import sys

import luma.oled
import smbus2
from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image

FRAME_BYTES = 128 * 64 // 8


class Bus:
    """Stands for smbus2's."""
    payload = framed = 0

    def write_i2c_block_data(self, address, control, values):
        self.payload += len(values)
        self.framed += 2 + len(values)

    def i2c_rdwr(self, message):
        self.write_i2c_block_data(message.addr, None, list(message)[1:])

    def close(self):
        pass


def main(chip):
    bus = Bus()
    # A bus that luma opens itself gets long messages; one that it is given gets blocks of 32.
    smbus2.SMBus = lambda port: bus
    oled = getattr(device, chip)(i2c())
    frames = sys.stdin.buffer.read()
    count = len(frames) // FRAME_BYTES
    for number in range(count):
        oled.display(Image.frombytes("1", (128, 64), frames[number * FRAME_BYTES:][:FRAME_BYTES]))
        if number == 0:
            bus.payload = bus.framed = 0
    print(bus.payload / (count - 1), bus.framed / (count - 1), luma.oled.__version__)


if __name__ == "__main__":
    main(*sys.argv[1:])
