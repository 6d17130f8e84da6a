# SPDX-License-Identifier: GPL-2.0-only
"""What the Raspberry Pi's stock overlays take on the header, as in its 6.12 kernel.

A row has names, with * and ? as in a shell. The first row that matches counts. Then come:

    i2s, i2c1, spi0   a bus that it turns on. A parameter such as i2c3 moves it off i2c1
    spi0-0            a chip select. A parameter such as spi0-1, spi0_1 or cs=1 moves it
    0x3c              an I2C address that a panel may have too. addr= and address= move it
    5, 22-27          GPIOs
    NAME=5, NAME=     a GPIO that this parameter gives, with its default or with none

A|B is either of two names. A word that ends in ?FLAG counts only with that parameter on, and one
that ends in !FLAG only without. no-FLAG is on when FLAG is given as off.
The overlays that move a bus's own pins are in bus_pins.py.
"""

TABLE = """
# The base tree's parameters. i2c_arm=on and the like are in stock.py.
dtparam: act_led_gpio= pwr_led_gpio= cam0_reg_gpio= cam1_reg_gpio= cam0_sync= cam1_sync=

# Buttons, lights, fans and power
act-led pi3-act-led: gpio=
gpio-charger pwm-gpio pwm-pio ws2812-pio: gpio=4
gpio-fan: gpiopin=12
gpio-hog: gpio=26
gpio-key: gpio=3
gpio-led: gpio=19
gpio-poweroff: gpiopin=26
gpio-shutdown: gpio_pin=3
hdmi-backlight-hwhack-gpio: gpio_pin=17
pwm: pin=18
pwm-2chan: pin=18 pin2=19
pwm-gpio-fan: fan_gpio=18
rotary-encoder: pin_a|rotary0_pin_a=4 pin_b|rotary0_pin_b=17
rootmaster: spi0-0 4 25
sunfounder-pipower3: i2c1 poweroff_pin=26
sunfounder-pironman5: i2c1 spi0 ir_pins=13!no-ir
fsm-demo: 6-8 25
wittypi: led_gpio=17

# 1-Wire, infrared and other sensors
w1-gpio w1-gpio-pi5 dht11: gpiopin=4
w1-gpio-pullup*: gpiopin=4 extpullup=5
gpio-ir gpio-ir-tx pwm-ir-tx: gpio_pin=18
pps-gpio: gpiopin=18
apds9960 mcp23017: i2c1 gpiopin=4!noints
cap1106: i2c1 int_pin=4
chipcap2: i2c1 ready_pin=4 reg_pin=26
i2c-sensor: i2c1 int_pin=4?adxl345|as73211|as7331|hdc3020|hts221|max30102|mpu6050|mpu9250
    int_pin=4?tcs3472|veml6030
rpi-sense*: i2c1 23
ads1015 ads1115 hd44780-i2c-lcd i2c-fan i2c-mux i2c-pwm-pca9685a i2c-rtc ltc294x mcp342x: i2c1
mlx90640 pca953x pcf857x piglow rpi-power-hat-*: i2c1
i2c-gpio i2c-rtc-gpio: i2c_gpio_sda=23 i2c_gpio_scl=24
tpm-slb9673: 2 3

# CAN, networks and other devices on SPI
mcp2515 mcp2515-can0: spi0-0 interrupt=25
mcp2515-can1: spi0-1 interrupt=25
mcp251xfd: spi0-0 interrupt=25 rx_interrupt= xceiver_enable=
seeed-can-fd-hat-v1: spi0-0 spi1-0 18 24 25
seeed-can-fd-hat-v2: i2c1 spi0-0 spi0-1 24 25
waveshare-can-fd-hat-mode-a: spi0-0 spi1-0 16 25 26
waveshare-can-fd-hat-mode-b: spi0-0 spi0-1 16 25
at86rf233: spi0-0 interrupt=23 reset=24 sleep=25
enc28j60 w5500: spi0-0 int_pin=25
qca7000: spi0-0 int_pin=23
si446x-spi0: spi0-0 int_pin=17 reset_pin=27
pifacedigital: spi0-0 25
jedec-spi-nor maxtherm rpi-tv spi-rtc: spi0-0
tpm-slb9670: spi0-1
sdio sdio-pi5: 22-25!gpios_34_37|gpios_34_39 26-27!gpios_22_25|gpios_34_37|gpios_34_39
smi: 2-25
smi-nand: 0-15

# Serial ports
sc16is75?-i2c: i2c1 int_pin=24
sc16is75x-spi sc16is75?-spi0: spi0-0 int_pin=24
sc16is752-spi1: spi1-0 18 int_pin=24
uart0: txd0_pin=14 rxd0_pin=15
uart1: txd1_pin=14 rxd1_pin=15
uart2: 0 1 2-3?ctsrts|rs485
uart3: 4 5 6-7?ctsrts|rs485
uart4: 8 9 10-11?ctsrts|rs485
uart5 uart4-pi5: 12 13 14-15?ctsrts|rs485
uart0-pi5: 14 15 16-17?ctsrts
uart1-pi5: 0 1 2-3?ctsrts
uart2-pi5: 4 5 6-7?ctsrts
uart3-pi5: 8 9 10-11?ctsrts
midi-uart0-pi5 qca7000-uart0: 14 15
rpi-fw-uart: txd0_pin=20 rxd0_pin=21
pimidi: i2c1 22 23

# Sound
audremap*: 12-13!pins_18_19|pins_40_41|pins_40_45 18-19?pins_18_19
adau1977-adc audioinjector-ultra: i2s i2c1 5
allo-boss-dac-pcm512x-audio: i2s i2c1 6
allo-boss2-dac-audio hifiberry-digi-pro: i2s i2c1 5 6
allo-digione: i2s i2c1 5 6 17
allo-piano-dac-plus-pcm512x-audio: i2s i2c1 6 25
audioinjector-addons: i2s i2c1 5 22-24 27
audioinjector-isolated-soundcard: i2s i2c1 5 17
audiosense-pi dacberry400: i2s i2c1 26
chipdip-dac: i2s 4-6 12 13 24 27
cirrus-wm5102 rpi-cirrus-wm5102: i2s i2c1 spi0-0 spi0-1 17 22 27
draws: i2s i2c1 4 7 13 17
ghost-amp: i2s i2c1 5 22-24
googlevoicehat-soundcard: i2s 16
hifiberry-adc8x: i2s 22 24 26
hifiberry-amp100: i2s i2c1 4 17
hifiberry-amp3: i2s i2c1 17 23
hifiberry-amp4pro: i2s i2c1 4
hifiberry-dac8x: i2s 5 22-27
hifiberry-dacplushd: i2s i2c1 16
interludeaudio-analog: i2s i2c1 gpiopin=24
interludeaudio-digital: i2s i2c1 6 12 13 22 23 27
iqaudio-dacplus: i2s i2c1 22?auto_mute_amp|unmute_amp
rpi-digiampplus: i2s i2c1 22
max98357a: i2s sdmode-pin=4!no-sdmode
merus-amp: i2s i2c1 8 14 15 17 23
pifi-40: i2s i2c1 23
pifi-mini-210: i2s i2c1 23 24
pisound pisound-pi5: i2s spi0-0 12 13 16 17 24-26
pisound-micro: i2s i2c1 16 26
superaudioboard: i2s i2c1 gpiopin=26
udrc: i2s i2c1 4 13
adau7002-simple applepi-dac audioinjector-bare-i2s dionaudio-kiwi dionaudio-loco hifiberry-dac: i2s
hifiberry-dacplusdsp i2s-dac i2s-master-dac pibell pifi-dac-zero rpi-dac: i2s
tc358743-audio ugreen-dabboard: i2s
akkordion-* allo-* audioinjector-* dionaudio-* fe-pi-audio hifiberry-* iqaudio-*: i2s i2c1
justboom-* mbed-dac pifi-dac-hd proto-codec rpi-codeczero rpi-dacplus rpi-dacpro rpi-proto: i2s i2c1
i-sabre-q2m rra-digidac1-* wm8960-soundcard: i2s i2c1

# Displays and touch screens
ssd1306: i2c1 0x3c
sh1106-spi ssd13??-spi sainsmart18: spi0-0 dc_pin=24 reset_pin=25
adafruit-st7735r adafruit18: spi0-0 dc_pin=24 reset_pin=25 led_pin=18
fbtft: spi0-0 dc_pin= reset_pin= led_pin=
mipi-dbi-spi: spi0-0 dc-gpio= reset-gpio= backlight-gpio= backlight-pwm-gpio=18?backlight-pwm
gc9a01: spi0-0 18 25 27
hd44780-lcd: pin_d4=6 pin_d5=13 pin_d6=19 pin_d7=26 pin_en=21 pin_rs=20 pin_bl=
hy28a hy28b*: spi0-0 spi0-1 17 resetgpio=25 ledgpio=18
media-center: spi0-0 spi0-1 backlight=12 23-25
minipitft13: spi0-0 25 26
mz61581: spi0-0 spi0-1 4 15 18 25
papirus: i2c1 spi0-0 14 15 23-25
piscreen*: spi0-0 spi0-1 17 22 24 25
pitft22: spi0-0 25
pitft28-capacitive: spi0-0 24 25
pitft*-resistive: spi0-0 spi0-1 24 25
tinylcd35: spi0-0 spi0-1?touch touchgpio=5 18 24 25 4?keypad 17?keypad 22-23?keypad 27?keypad
watterott-display rpi-display: spi0-0 spi0-1 backlight=18 23-25
ads7846: spi0-1 penirq=
exc3000 ilitek251x: i2c1 interrupt=4
goodix: i2c1 interrupt=4 reset=17
iqs550: i2c1 interrupt=4 reset=
camera-mux-2port: 4 17
camera-mux-4port: 4 17 18
cutiepi-panel: i2c6 12 20 21 26
vc4-kms-dsi-lt070me05000: reset=17 enable=4 dcdc-en=5
dpi18 vc4-kms-kippah-7inch: 0-21 backlight-gpio=
dpi18cpadhi: 0-9 12-17 20-25
dpi24 vc4-kms-dpi-hyperpixel*: 0-27
vga666 vc4-kms-vga666: 2-21
vc4-kms-dpi-generic: 0-8 9!rgb565-padhi 12-17 20-21!rgb565
    22-24?rgb565-padhi|bgr666-padhi|rgb666-padhi
    10-11!rgb565-padhi|bgr666-padhi|rgb666-padhi 18-19!rgb565-padhi|bgr666-padhi|rgb666-padhi
    25?bgr666-padhi|rgb666-padhi 22-27?bgr888|rgb888 backlight-gpio=
# Only the pins that every format of its panels has.
vc4-kms-dpi-panel: 0-8 12-17 backlight-gpio=
"""
