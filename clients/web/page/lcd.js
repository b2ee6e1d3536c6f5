// Draws 1-bit pictures on canvases, in the canvas's CSS colour.

// The pace at which a SED1335 flashes a layer, which the daemon keeps on other controllers too.
const LIT_MS = 320;
const DARK_MS = 137;
const LARGEST_DOT_PX = 7;

// One canvas pixel for each of the picture's, and clear where there is no ink.
export function drawPlain(canvas, { width, height, bits }, { colour, inverted = false } = {}) {
	const bytes = atob(bits);
	const stride = Math.ceil(width / 8);
	const image = new ImageData(width, height);

	for (let y = 0; y < height; y++)
		for (let x = 0; x < width; x++)
			if (Boolean(bytes.charCodeAt(y * stride + (x >> 3)) & (0x80 >> (x & 7))) !== inverted)
				image.data[(y * width + x) * 4 + 3] = 255;
	Object.assign(canvas, { width, height });

	const context = canvas.getContext("2d");

	context.putImageData(image, 0, 0);
	context.globalCompositeOperation = "source-in";
	context.fillStyle = colour ?? getComputedStyle(canvas).color;
	context.fillRect(0, 0, width, height);
}

// Square dots with a gap between them, which cast a faint shadow on the reflector.
export class Lcd {
	#canvas;
	#room;
	#plain = document.createElement("canvas");
	#lit = null;
	#dark = null;
	#inverted = false;
	#inDarkPhase = false;
	#onBlink;

	// room() gives the CSS pixels that the dots may take, as { width, height }.
	constructor(canvas, room, onBlink) {
		this.#canvas = canvas;
		this.#room = room;
		this.#onBlink = onBlink;
		this.#blink();
	}

	#blink() {
		this.#inDarkPhase = !this.#inDarkPhase;
		setTimeout(() => this.#blink(), this.#inDarkPhase ? DARK_MS : LIT_MS);
		if (this.#dark) {
			this.draw();
			this.#onBlink();
		}
	}

	get isDark() {
		return this.#inDarkPhase && Boolean(this.#dark);
	}

	show(lit, dark) {
		this.#lit = lit;
		this.#dark = dark;
		this.draw();
	}

	invert(inverted) {
		if (inverted === this.#inverted)
			return;
		this.#inverted = inverted;
		this.draw();
	}

	// A dot is a whole number of the screen's own pixels, or moiré would cover the picture.
	#fit({ width, height }) {
		const room = this.#room();
		const most = Math.min(room.width / width, room.height / height, LARGEST_DOT_PX);
		const dot = Math.max(1, Math.floor(most * devicePixelRatio));

		Object.assign(this.#canvas, { width: width * dot, height: height * dot });
		this.#canvas.style.width = `${Math.min((width * dot) / devicePixelRatio, room.width)}px`;
		return dot;
	}

	draw() {
		const picture = this.isDark ? this.#dark : this.#lit;

		if (!picture)
			return;

		const dot = this.#fit(picture);
		const { width, height } = this.#canvas;
		const context = this.#canvas.getContext("2d");
		const shadow = Math.ceil(dot / 3);

		context.fillStyle = getComputedStyle(this.#canvas).color;
		drawPlain(this.#plain, picture, { colour: context.fillStyle, inverted: this.#inverted });
		context.imageSmoothingEnabled = false;
		context.globalAlpha = 0.06;
		context.fillRect(0, 0, width, height);
		context.globalAlpha = 0.14;
		context.drawImage(this.#plain, shadow, shadow, width, height);
		context.globalAlpha = 0.95;
		context.drawImage(this.#plain, 0, 0, width, height);

		context.globalCompositeOperation = "destination-out";
		context.globalAlpha = Math.min(0.6, (dot - 1) * 0.12);
		for (let x = dot - 1; x < width; x += dot)
			context.fillRect(x, 0, 1, height);
		for (let y = dot - 1; y < height; y += dot)
			context.fillRect(0, y, width, 1);
	}
}
