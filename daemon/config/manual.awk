# Turns docs/configuration.md into the scdoc source of triplane.conf(5), so that settings are
# described once.

function inline(text) {
	gsub(/[_*]/, "\\\\&", text)
	gsub(/`/, "*", text)
	if (match(text, /\[[^]]*\]\([^)]*\)/)) {
		link = substr(text, RSTART + 1, RLENGTH - 1)
		sub(/\]/, " ", link)
		text = substr(text, 1, RSTART - 1) link substr(text, RSTART + RLENGTH)
	}
	return text
}

/^```/ { literal = !literal; print "```"; next }
literal { print; next }
/^# / {
	print "triplane.conf(5)\n\n# NAME\n\ntriplane.conf - settings of the Triplane display server\n"
	print "# DESCRIPTION"
	next
}
/^## / { print "# " toupper(substr($0, 4)); next }
/^\| `/ {
	split(inline($0), cell, / *\| */)
	print cell[2] (cell[3] == "" ? "" : " = " cell[3]) "\n\t" cell[4] "\n"
	next
}
/^\|/ { next }
{ print inline($0) }
END { print "# SEE ALSO\n\n*triplaned*(8), *triplane*(1)" }
