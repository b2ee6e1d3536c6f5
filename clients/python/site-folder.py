"""Prints the folder, relative to the prefix given, in which this Python finds modules."""
import os
import site
import sys

prefix = sys.argv[1]
searched = (os.path.relpath(folder, prefix) for folder in site.getsitepackages())
usual = "lib/python{}.{}/site-packages".format(*sys.version_info)
print(next((folder for folder in searched if folder.startswith("lib")), usual))
