# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled,panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Small OLED modules

maintainers:
  - tinyoled developers <tinyoled@example.invalid>

description:
  Modules with a Solomon or Sino Wealth controller, on I2C, on 3- or 4-wire SPI,
  or on an 8080 or 6800 bus made of GPIOs. The compatible names the whole
  module, and so sets its size, its offsets and its register values. For other
  glass, properties override them, within what the chip's manual allows.

properties:
  compatible:
    enum:
      # Begin the compatibles, which `make lists` writes.
      - tinyoled,hp12864-09
      - tinyoled,qg-2864kswlg01
      - tinyoled,sh1106-128x64
      - tinyoled,sh1107-128x128
      - tinyoled,sh1107-64x128
      - tinyoled,sh1122-256x64
      - tinyoled,ssd1305-128x32
      - tinyoled,ssd1305-128x64
      - tinyoled,ssd1306-128x32
      - tinyoled,ssd1306-128x64
      - tinyoled,ssd1306-64x32
      - tinyoled,ssd1306-64x48
      - tinyoled,ssd1306-72x40
      - tinyoled,ssd1306-96x16
      - tinyoled,ssd1309-128x64
      - tinyoled,ssd1322-128x64
      - tinyoled,ssd1322-256x64
      - tinyoled,ssd1325-128x64
      - tinyoled,ssd1327-128x128
      - tinyoled,ssd1327-96x96
      - tinyoled,ssd1331-96x64
      - tinyoled,ssd1351-128x128
      - tinyoled,ssd1351-128x96
      - tinyoled,ssd1362-256x64
      - tinyoled,zjy040
      - tinyoled,zjy091-2832
      # End the compatibles.

  reg:
    items:
      - maximum: 0x3d
    description:
      The chip select, or the 7-bit I2C address. A board that is printed 0x78
      or 0x7a is at 0x3c or 0x3d.

  label:
    description: A name for the panel, as in /dev/tinyoled/LABEL/fb.

  dc-gpios:
    maxItems: 1
    description:
      D/C#. High is data. SPI without it is 3-wire. Panels on SPI may share it.

  reset-gpios:
    maxItems: 1
    description: RES#, flagged active low. Panels may share it.

  data-gpios:
    minItems: 8
    maxItems: 8
    description: D0 to D7 of a parallel bus.

  cs-gpios:
    maxItems: 1
    description: CS# of a parallel bus, flagged active low. It may be tied low.

  wr-gpios:
    maxItems: 1
    description: WR# of an 8080 bus, flagged active low.

  rd-gpios:
    maxItems: 1
    description: RD# of an 8080 bus, flagged active low. It may be tied high.

  e-gpios:
    maxItems: 1
    description: E of a 6800 bus.

  rw-gpios:
    maxItems: 1
    description: R/W# of a 6800 bus. High is read. It may be tied low.

  spi-max-frequency:
    description: The module's own rating applies if this is higher, or absent.

  spi-cpha:
    type: boolean
    description: With spi-cpol, selects SPI mode 3 in place of mode 0.

  spi-cpol:
    type: boolean
    description: With spi-cpha, selects SPI mode 3 in place of mode 0.

  vdd-supply:
    description: The logic's supply.

  vbat-supply:
    description: The charge pump's supply.

  vcc-supply:
    description:
      The glass's supply. On a chip with a charge pump, it takes the pump's
      place.

  # Begin the settings, which `make lists` writes.

  rotation:
    enum: [ 0, 90, 180, 270 ]
    default: 0
    description: >
      Turns the picture counter-clockwise, for every client.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The level of the backlight. Default: The datasheet's.

  tinyoled,invert:
    type: boolean
    description: >
      Swaps dark and light.

  tinyoled,threshold:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 255
    default: 128
    description: >
      The least luminance that lights a pixel. Monochrome only; unused while
      dithering.

  tinyoled,dither:
    type: boolean
    description: >
      Mixes neighbouring levels in a fixed 8×8 pattern.

  tinyoled,gray-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 15
    maxItems: 15
    items:
      maximum: 180
    description: >
      The pulse widths of levels 1 to 15. SSD1322 only. Default: 112·n/15.

  tinyoled,console-shades:
    type: boolean
    description: >
      Shows console colours by luminance, even if that hides them. Not on colour
      glass.

  tinyoled,fbdev-bpp:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [ 1, 16, 32 ]
    description: >
      /dev/fbN has ssd1307fb's one bit, fbtft's RGB565, or XRGB8888, for older
      programs. Default: 32; 16 on colour glass.

  tinyoled,scroll:
    type: boolean
    description: >
      Scrolls by moving the chip's start line, where that is cheaper. Not on the
      SH1107. Default: By chip.

  tinyoled,no-scroll:
    type: boolean
    description: >
      Never moves the start line, for glass on which scrolling shows the wrong
      rows. It wins over scroll.

  tinyoled,dim-sec:
    maximum: 86400
    default: 0
    description: >
      Dims to a quarter of the brightness after so long with no change. 0 is
      never.

  tinyoled,off-sec:
    maximum: 86400
    default: 0
    description: >
      Powers down after so long with no change. 0 is never.

  tinyoled,shift-sec:
    maximum: 86400
    default: 0
    description: >
      Moves the picture by a pixel this often, so one row and column may be off
      the glass. 0 is never.

  tinyoled,refresh-sec:
    maximum: 86400
    default: 60
    description: >
      Sends all settings and the whole picture again over this time, which
      repairs glitches. 0 is never.

  tinyoled,relight:
    type: boolean
    description: >
      On SH chips, the refresh also resends precharge, VCOMH and display-on.
      Some glass blinks at these.

  tinyoled,stay-lit:
    type: boolean
    description: >
      Leaves the last picture lit after a power-off.

  tinyoled,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 480
    description: >
      The width in pixels, within the chip's RAM. On gray chips it is whole
      column addresses.

  tinyoled,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 128
    description: >
      The height in pixels, within the chip's RAM.

  tinyoled,first-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 131
    description: >
      The chip's column address at the left edge.

  tinyoled,row-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 127
    description: >
      The chip's display offset.

  tinyoled,com-wiring:
    $ref: /schemas/types.yaml#/definitions/string
    enum:
      - sequential
      - alternating
      - sequential-swapped
      - alternating-swapped
      - dual
    description: >
      How the COM pins go to the rows, as far as the chip supports it. On the
      SSD1362 it is the wiring of the columns.

  tinyoled,mirror-x:
    type: boolean
    description: >
      Mirrors horizontally. An offset that is not given is mirrored too.

  tinyoled,mirror-y:
    type: boolean
    description: >
      Mirrors vertically. An offset that is not given is mirrored too.

  tinyoled,bgr:
    type: boolean
    description: >
      Swaps red and blue on colour glass. Without it, the SSD1351 already has
      the order that luma.oled and fbtft call bgr.

  tinyoled,gpio-pump:
    type: boolean
    description: >
      The chip's GPIO pin switches the module's converter. For SSD1327 modules
      that are dark without it, such as the ZJY-M150.

  tinyoled,page-addressing:
    type: boolean
    description: >
      The chip is sold as an SSD130x, but has page addressing only, as on some
      64×32 modules.

  tinyoled,reset-pulse-ms:
    maximum: 1000
    default: 10
    description: >
      How long RES# is low; never less than the datasheet's time. A large
      capacitor on RES# needs more.

  tinyoled,reset-wait-ms:
    maximum: 1000
    description: >
      From the reset to the first command; never less than the datasheet's time.
      Default: 100; 300 with a vdd-supply.

  tinyoled,contrast:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The contrast at the default brightness.

  tinyoled,clock:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The oscillator and its divider, which set the refresh rate.

  tinyoled,precharge:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The precharge times, which affect brightness and evenness.

  tinyoled,vcomh:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The voltage of unlit rows, which affects ghosting.

  tinyoled,precharge-voltage:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The precharge voltage of gray and colour chips.

  tinyoled,second-precharge:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The second precharge of the SSD1351 and of gray chips that have one.

  tinyoled,pump-voltage:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 3
    description: >
      The step of the SH1106's charge pump, 0 to 3.

  tinyoled,iref:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: >
      The argument of AD, which chooses the reference current. For the SSD1315,
      "SSD1306" glass that is dark without 0x30, and SSD1362 glass, some of
      which is dark or dim without 0x9e.
  # End the settings.

  tinyoled,primary:
    type: boolean
    description:
      The panel has the console, and is a desktop's screen, even beside another
      display.

  tinyoled,dedicated:
    type: boolean
    description:
      The panel has no console and is no desktop's screen, even as the only
      display.

  # The compatible sets the size and the timing, and the pixels come over the bus.
  width-mm: false
  height-mm: false
  panel-timing: false
  display-timings: false
  port: false
  ddc-i2c-bus: false
  no-hpd: false
  hpd-gpios: false
  te-gpios: false

  # The glass needs no backlight, and its supplies have the names above.
  backlight: false
  enable-gpios: false
  power-supply: false

  # The chips take the highest bit first.
  spi-lsb-first: false

required:
  - compatible

oneOf:
  - required: [ reg ]
  - required: [ wr-gpios ]
  - required: [ e-gpios ]

dependencies:
  spi-cpha: [ spi-cpol, reg ]
  spi-cpol: [ spi-cpha, reg ]
  spi-cs-high: [ reg ]
  spi-max-frequency: [ reg ]
  cs-gpios: [ data-gpios ]
  wr-gpios: [ data-gpios, dc-gpios ]
  rd-gpios: [ wr-gpios ]
  e-gpios: [ data-gpios, dc-gpios ]
  rw-gpios: [ e-gpios ]

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      required:
        - reg
    then:
      properties:
        data-gpios: false

  # Begin the buses' rules, which `make lists` writes.

  # These have no I2C, so their reg is a chip select.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - tinyoled,ssd1322-128x64
              - tinyoled,ssd1322-256x64
              - tinyoled,ssd1325-128x64
              - tinyoled,ssd1331-96x64
              - tinyoled,ssd1351-128x128
              - tinyoled,ssd1351-128x96
              - tinyoled,zjy091-2832
    then:
      properties:
        reg:
          items:
            - maximum: 0x3b

  # These have no 3-wire SPI, so with no D/C# they are on I2C.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - tinyoled,ssd1305-128x32
              - tinyoled,ssd1305-128x64
              - tinyoled,ssd1325-128x64
              - tinyoled,ssd1331-96x64
              - tinyoled,zjy091-2832
      not:
        required:
          - dc-gpios
    then:
      properties:
        reg:
          items:
            - enum: [ 0x3c, 0x3d ]

  # These have no parallel bus.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - tinyoled,hp12864-09
              - tinyoled,zjy040
              - tinyoled,zjy091-2832
    then:
      required:
        - reg
  # End the buses' rules.

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "tinyoled,zjy040";
            reg = <0x3c>;
            label = "status";
            rotation = <180>;
            tinyoled,off-sec = <600>;
        };
    };

  - |
    /*
     * A BeagleBone Black, whose pins are in banks: D/C# on P9.15, RES# on
     * P9.23, and the switch of VCC on P9.12. A GPIO's flag 1 is active low.
     */
    oled_vcc: regulator-oled {
        compatible = "regulator-fixed";
        regulator-name = "oled-vcc";
        gpio = <&gpio1 28 0>;
        enable-active-high;
    };

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "tinyoled,ssd1322-256x64";
            reg = <0>;
            spi-max-frequency = <8000000>;
            dc-gpios = <&gpio1 16 0>;
            reset-gpios = <&gpio1 17 1>;
            vcc-supply = <&oled_vcc>;
            tinyoled,primary;
        };
    };

  - |
    /* An 8080 bus, with CS# tied low and RD# tied high. */
    oled {
        compatible = "tinyoled,qg-2864kswlg01";
        data-gpios = <&gpio2 6 0>, <&gpio2 7 0>, <&gpio2 8 0>, <&gpio2 9 0>,
                     <&gpio2 10 0>, <&gpio2 11 0>, <&gpio2 12 0>, <&gpio2 13 0>;
        dc-gpios = <&gpio2 22 0>;
        wr-gpios = <&gpio2 23 1>;
        reset-gpios = <&gpio2 24 1>;
    };
