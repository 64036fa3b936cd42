// Gives a page a navigator.serial whose one port is a vfdemu display. It speaks
// RFC 2217 over a WebSocket, and fails where Web Serial's specification does.
// The server wraps this file in a function, and adds the call of install.
/* exported install */

/** @param {{url: string, origin: string, maxMessage: number, info: SerialPortInfo}} display */
function install(display) {
  // Telnet's commands, and the option of RFC 2217.
  const IAC = 255;
  const WILL = 251;
  const SB = 250;
  const SE = 240;
  const COM_PORT = 44;
  // That option's commands. The display's answer to each is ANSWER more.
  const SIGNATURE = 0;
  const BAUD = 1;
  const DATA_SIZE = 2;
  const PARITY = 3;
  const STOP_SIZE = 4;
  const CONTROL = 5;
  const MODEM_STATE = 7;
  const ANSWER = 100;
  // The bits of the modem state.
  const CTS = 0x10;
  const DSR = 0x20;
  const RING = 0x40;
  const CARRIER = 0x80;

  const flowCodes = { none: 1, hardware: 3 }; // values of CONTROL
  const parities = ["none", "odd", "even"];
  // The values of CONTROL that turn each on. One more turns it off.
  const signalCodes = { break: 5, dataTerminalReady: 8, requestToSend: 11 };
  const piece = display.maxMessage / 2; // escaping may double it

  /** @param {Iterable<number>} data */
  const escape = (data) => [...data].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte));
  /** @param {number} ms */
  const delay = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  /** @param {string} why */
  const invalid = (why) => new DOMException(why, "InvalidStateError");
  const lost = () => new DOMException("The device has been lost.", "NetworkError");

  // Behind a TLS proxy the display does not know that it is reached by https.
  const script = document.currentScript;
  const secureURL = display.url.replace(/^ws:/, "wss:");
  const isSecure = script instanceof HTMLScriptElement && script.src.startsWith(secureURL.replace(/^ws/, "http"));
  const socketURL = isSecure ? secureURL : display.url;
  const scriptURL = `${socketURL.replace(/^ws/, "http")}.js`;

  /** What the user has let this origin have. As in a browser, it outlasts a reload. */
  class Grant {
    #key = `vfdemu ${display.url}`;
    isForgotten = false;
    /** @type {SerialPortInfo} The USB ids that the port took from a filter. */
    info = {};

    constructor() {
      try {
        Object.assign(this, JSON.parse(localStorage.getItem(this.#key) ?? "{}"));
      } catch {
        // A page without storage starts afresh at each load.
      }
    }

    /** @param {{isForgotten: boolean, info?: SerialPortInfo}} change */
    update(change) {
      const before = JSON.stringify(this);
      const after = JSON.stringify(Object.assign(this, change));
      try {
        if (after !== before) localStorage.setItem(this.#key, after);
      } catch {
        // As above.
      }
    }
  }

  /** One opening of the port. */
  class Line {
    modem = 0;
    /** @type {(data: Uint8Array<ArrayBuffer>) => void} */
    onData = () => {};
    onLost = () => {};
    #socket = new WebSocket(socketURL);
    /** @type {{resolve: (value: void) => void, reject: (error: Error) => void}[]} */
    #waiting = [];
    /** @type {number[]} */
    #undecoded = []; // the start of a command whose end has not come
    #unconfirmed = 0; // bytes written since the last drain

    opened = new Promise((resolve, reject) => {
      this.#socket.binaryType = "arraybuffer";
      this.#socket.onopen = () => resolve(this.#send([IAC, WILL, COM_PORT]));
      this.#socket.onmessage = ({ data }) => {
        // Text is the display asking whether all has been sent, and goes straight back.
        if (typeof data === "string") this.#socket.send(data);
        else this.#decode(new Uint8Array(data));
      };
      this.#socket.onclose = () => {
        reject(lost());
        for (const waiter of this.#waiting.splice(0)) waiter.reject(lost());
        this.onLost();
      };
    });

    /** @param {number[]} bytes */
    #send(bytes) {
      if (this.#socket.readyState !== WebSocket.OPEN) throw lost();
      this.#socket.send(new Uint8Array(bytes));
    }

    /**
     * @param {number} code
     * @param {number[]} value
     */
    command(code, ...value) {
      this.#send([IAC, SB, COM_PORT, code, ...escape(value), IAC, SE]);
    }

    /**
     * Waits until the display has all that was sent, which any question shows.
     * @returns {Promise<void>}
     */
    drain() {
      return new Promise((resolve, reject) => {
        this.command(SIGNATURE);
        this.#unconfirmed = 0;
        this.#waiting.push({ resolve, reject });
      });
    }

    /** Is drain, for calls that a real port answers even while its bytes are held back. */
    settle() {
      return Promise.race([this.drain(), delay(500)]);
    }

    /**
     * Returns at once while the buffers have room, as a real port does.
     * @param {Uint8Array} data
     * @param {AbortSignal} signal
     */
    async write(data, signal) {
      for (let at = 0; at < data.length && !signal.aborted; at += piece) {
        const part = data.subarray(at, at + piece);
        this.#send(escape(part));
        this.#unconfirmed += part.length;
        if (this.#unconfirmed >= piece) {
          await new Promise((resolve, reject) => {
            signal.onabort = resolve;
            this.drain().then(resolve, reject);
          });
        }
      }
    }

    /** @param {Uint8Array} message */
    #decode(message) {
      const bytes = [...this.#undecoded, ...message];
      const data = [];
      let at = 0;
      while (at < bytes.length) {
        const end = endOfItem(bytes, at);
        if (end > bytes.length) break;
        const [byte = 0, verb, , code, value = 0] = bytes.slice(at, end);
        if (byte !== IAC || verb === IAC) data.push(byte);
        else if (verb === SB && code === ANSWER + MODEM_STATE) this.modem = value;
        else if (verb === SB && code === ANSWER + SIGNATURE) this.#waiting.shift()?.resolve();
        at = end;
      }
      this.#undecoded = bytes.slice(at);
      if (data.length > 0) this.onData(new Uint8Array(data));
    }

    async close() {
      this.onLost = () => {};
      await this.settle().catch(() => {});
      this.#socket.close();
    }
  }

  /**
   * Returns the end of the data byte or command that starts at `at`. That is past the
   * last byte if the rest has not come yet.
   * @param {number[]} bytes
   * @param {number} at
   */
  function endOfItem(bytes, at) {
    if (bytes[at] !== IAC) return at + 1;
    if (bytes[at + 1] === IAC) return at + 2;
    let end = at + 3;
    if (bytes[at + 1] !== SB) return end;
    while (end < bytes.length && (bytes[end] !== IAC || bytes[end + 1] !== SE)) {
      end += bytes[end] === IAC ? 2 : 1;
    }
    return end + 2;
  }

  /** Says why the socket did not open, which a browser does not tell a page. */
  async function whyUnreachable() {
    if (location.protocol === "file:") {
      return "A page that is opened from a file has no origin to give to --web-serial: serve it over HTTP.";
    }
    if (location.origin !== display.origin) {
      return `vfdemu's port is for ${display.origin}: start it with --web-serial ${location.origin}`;
    }
    const absent = `vfdemu is not at ${socketURL}, or another page has its port open.`;
    // Chromium's Local Network Access keeps a public site from this machine, and from its network.
    const name = isLoopback(new URL(socketURL).hostname) ? "loopback-network" : "local-network";
    const permission = await navigator.permissions?.query({ name: /** @type {PermissionName} */ (name) })
      .catch(() => undefined);
    const fix = `grant this site the ${name} permission.`;
    if (permission?.state === "denied") return `The browser may keep this page from ${socketURL}: ${fix} Or ${absent}`;
    if (permission?.state === "prompt" && !isLoopback(location.hostname)) return `${absent} If neither, ${fix}`;
    return absent;
  }

  /** @param {string} host */
  const isLoopback = (host) => /^(localhost|.*\.localhost|127(\.\d+){3}|\[::1\])$/.test(host);

  /** What navigator.serial and a port share: the events of plugging and unplugging. */
  class Plug extends EventTarget {
    /** @type {((event: Event) => void) | null} */
    onconnect = null;
    /** @type {((event: Event) => void) | null} */
    ondisconnect = null;

    constructor() {
      super();
      this.addEventListener("connect", (event) => this.onconnect?.(event));
      this.addEventListener("disconnect", (event) => this.ondisconnect?.(event));
    }
  }

  /** A SerialPort. */
  class Port extends Plug {
    connected = true;
    /** @type {"closed" | "opening" | "open" | "closing" | "forgotten"} */
    #state = "closed";
    /** @type {Line | undefined} Unset once it is closed or lost. */
    #line;
    #bufferSize = 0;
    /** @type {ReadableStream<Uint8Array> | null} */
    #readable = null;
    /** @type {WritableStream<BufferSource> | null} */
    #writable = null;
    /** @type {ReadableByteStreamController | undefined} */
    #reading;
    /** @type {WritableStreamDefaultController | undefined} */
    #writing;

    getInfo() {
      return { ...usbInfo() };
    }

    /** @param {SerialOptions} options */
    async open(options) {
      if (this.#state === "forgotten") throw invalid("The port has been forgotten.");
      if (this.#state !== "closed") throw invalid("The port is already open.");
      const settings = checked(options);
      this.#state = "opening";
      const line = await connect(settings).catch(() => undefined);
      if (this.#isForgotten()) {
        await line?.close();
        throw lost();
      }
      if (!line) {
        this.#state = "closed";
        throw new DOMException(`Failed to open serial port. ${await whyUnreachable()}`, "NetworkError");
      }
      line.onData = (data) => this.readable && this.#reading?.enqueue(data);
      line.onLost = () => this.#lose();
      this.#line = line;
      this.#bufferSize = settings.bufferSize;
      this.#state = "open";
    }

    #isForgotten() {
      return this.#state === "forgotten";
    }

    get readable() {
      if (!this.#readable && this.#line && this.#state === "open") {
        this.#readable = new ReadableStream({
          type: "bytes",
          start: (controller) => void (this.#reading = controller),
          cancel: () => void (this.#readable = null),
        }, { highWaterMark: this.#bufferSize });
      }
      return this.#readable;
    }

    get writable() {
      const line = this.#line;
      if (!this.#writable && line && this.#state === "open") {
        this.#writable = new WritableStream({
          start: (controller) => void (this.#writing = controller),
          write: (chunk, { signal }) => line.write(copy(chunk), signal),
          close: () => line.drain().finally(() => (this.#writable = null)),
          abort: () => void (this.#writable = null),
        }, { highWaterMark: this.#bufferSize, size: (chunk) => chunk?.byteLength ?? 0 });
      }
      return this.#writable;
    }

    #opened() {
      if (this.#state !== "open") throw invalid("The port is closed.");
      if (!this.#line) throw lost();
      return this.#line;
    }

    /** @param {SerialOutputSignals} signals */
    async setSignals(signals = {}) {
      const line = this.#opened();
      const names = /** @type {(keyof typeof signalCodes)[]} */ (Object.keys(signalCodes));
      const given = names.filter((name) => signals[name] !== undefined);
      if (given.length === 0) throw new TypeError("Signals dictionary must contain at least one member.");
      for (const name of given) line.command(CONTROL, signalCodes[name] + (signals[name] ? 0 : 1));
      await line.settle();
    }

    /** @returns {Promise<SerialInputSignals>} */
    async getSignals() {
      const line = this.#opened();
      await line.settle();
      /** @param {number} bit */
      const on = (bit) => (line.modem & bit) !== 0;
      return { clearToSend: on(CTS), dataSetReady: on(DSR), ringIndicator: on(RING), dataCarrierDetect: on(CARRIER) };
    }

    async close() {
      if (this.#state !== "open") throw invalid("The port is already closed.");
      this.#state = "closing";
      try {
        // Each fails while it is locked, and the port then stays open.
        await Promise.all([this.#readable?.cancel(), this.#writable?.abort()]);
      } catch (error) {
        if (!this.#isForgotten()) this.#state = "open";
        throw error;
      }
      await this.#line?.close();
      this.#dropLine();
      if (!this.#isForgotten()) this.#state = "closed";
    }

    /** Closes the port for good. requestPort then gives another. */
    async forget() {
      if (this.#isForgotten()) return;
      const line = this.#line;
      this.#state = "forgotten";
      this.#failStreams();
      grant.update({ isForgotten: true });
      port = new Port();
      if (!this.connected) {
        port.connected = false;
        void port.#awaitDisplay();
      }
      await line?.close();
    }

    #dropLine() {
      this.#line = undefined;
      this.#readable = null;
      this.#writable = null;
    }

    #failStreams() {
      this.#reading?.error(lost());
      this.#writing?.error(lost());
      this.#dropLine();
    }

    /** Is unplugged when the display stops. */
    #lose() {
      this.#failStreams();
      this.#plug(false);
      void this.#awaitDisplay();
    }

    /** Is plugged in once the display is back. */
    async #awaitDisplay() {
      const answers = () => fetch(scriptURL).then((answer) => answer.ok, () => false);
      do await delay(1000); while (!this.#isForgotten() && !await answers());
      if (this.#isForgotten()) return;
      // A real port would come back as another object, which is closed.
      if (!this.#line && this.#state === "open") this.#state = "closed";
      this.#plug(true);
    }

    /** @param {boolean} connected */
    #plug(connected) {
      this.connected = connected;
      if (grant.isForgotten) return; // a page hears only of the ports that it may use
      // The event bubbles, which it cannot do by itself outside the DOM.
      for (const target of [this, serial]) {
        const event = new Event(connected ? "connect" : "disconnect", { bubbles: true });
        target.dispatchEvent(Object.defineProperty(event, "target", { value: this }));
      }
    }
  }

  /**
   * Returns the options of open with their defaults, or throws as a browser does.
   * @param {SerialOptions} options
   */
  function checked(options) {
    const { baudRate, dataBits = 8, stopBits = 1, parity = "none", bufferSize = 255, flowControl = "none" } = options;
    const valid = {
      baudRate: baudRate >= 1 && baudRate < 2 ** 32,
      dataBits: [7, 8].includes(+dataBits),
      stopBits: [1, 2].includes(+stopBits),
      parity: parities.includes(parity),
      bufferSize: bufferSize >= 1,
      flowControl: Object.hasOwn(flowCodes, flowControl),
    };
    for (const [name, ok] of Object.entries(valid)) {
      if (!ok) throw new TypeError(`The option ${name} is missing or invalid.`);
    }
    return { baudRate, dataBits, stopBits, parity, bufferSize, flowControl };
  }

  /** @param {Required<SerialOptions>} settings */
  async function connect(settings) {
    const line = new Line();
    await line.opened;
    line.command(BAUD, ...[24, 16, 8, 0].map((shift) => (settings.baudRate >>> shift) & 0xff));
    line.command(DATA_SIZE, settings.dataBits);
    line.command(PARITY, parities.indexOf(settings.parity) + 1);
    line.command(STOP_SIZE, settings.stopBits);
    line.command(CONTROL, flowCodes[settings.flowControl]);
    await line.drain();
    return line;
  }

  /** @param {BufferSource} chunk */
  function copy(chunk) {
    if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength).slice();
    if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk).slice();
    throw new TypeError("The provided value is not of type '(ArrayBuffer or ArrayBufferView)'.");
  }

  const grant = new Grant();
  let port = new Port();
  // Whether the USB ids must stay as they are: they were given with the script, or a filter of this load chose them.
  let idsAreFixed = display.info.usbVendorId !== undefined;

  function usbInfo() {
    return display.info.usbVendorId === undefined ? grant.info : display.info;
  }

  /** @param {SerialPortFilter} filter */
  function matches(filter) {
    const { usbVendorId, usbProductId } = usbInfo();
    if (usbVendorId === undefined) return false;
    return filter.usbVendorId === usbVendorId && (filter.usbProductId ?? usbProductId) === usbProductId;
  }

  const serial = Object.assign(new Plug(), {
    getPorts: async () => (port.connected && !grant.isForgotten ? [port] : []),

    /** @param {SerialPortRequestOptions} options */
    async requestPort({ filters = [] } = {}) {
      const notFound = () => new DOMException("No port selected by the user.", "NotFoundError");
      if (!port.connected) throw notFound();
      let info = grant.info;
      if (filters.length > 0 && !filters.some(matches)) {
        // With no USB ids of its own, the display is the device that the page looks for.
        const wanted = filters.find((filter) => filter.usbVendorId !== undefined);
        if (idsAreFixed || !wanted) throw notFound();
        info = { usbVendorId: wanted.usbVendorId, usbProductId: wanted.usbProductId ?? 1 };
      }
      idsAreFixed ||= filters.length > 0;
      grant.update({ isForgotten: false, info });
      return port;
    },
  });
  Object.defineProperty(navigator, "serial", { value: serial, configurable: true, enumerable: true });
}
