// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each descriptor's power sequences. The values are copied from the modules'
 * datasheets (sections 4.2 and 4.4; HP12864-09 10-2 and 10-4; the SSD1322
 * module's 3 and 9.3), from the chips' manuals, and from u8g2 and fbtft, not
 * from the driver.
 */

#include <linux/property.h>

#include "recorder.h"

#define RESET	BIT(TINYOLED_NUM_SUPPLIES)
#define VDD	BIT(TINYOLED_VDD)
#define VBAT	BIT(TINYOLED_VBAT)
#define VCC	BIT(TINYOLED_VCC)

#define NOPS		"E3 E3 E3 E3 E3 E3 E3"
#define OPEN		"A8 3F A3 00 40 "
#define MODIFY		"E0 EE "
#define UNLOCK		"FD [12] FD [12]"
#define SSD1327_NOPS	"BB BB BB BB BB BB BB BB BB BB BB BB BB BB BB FD 12"
#define SSD1362_NOPS	"B9 B9 B9 B9 B9 B9 B9 B9 B9 B9 B9 B9 B9 B9 B9 FD 12"
#define SSD1331_NOPS	NOPS " " NOPS " " NOPS " " NOPS " E3 E3 E3 E3 FD 12"

#define PUMPED_END	"20 00 40 8D 10"
#define SSD1315_END	"D3 00 D5 90 D9 22 DB 30 DA 12 AD 00 23 00 D6 00 " PUMPED_END
#define ZJY040_INIT	OPEN "2E 81 B0 A1 A4 A6 A8 3F C8 " SSD1315_END
#define HP12864_INIT	OPEN "2E 81 B0 A0 A4 A6 A8 3F C0 " SSD1315_END
#define QG2864_PUMPED	MODIFY "81 FF A1 A4 A6 A8 3F C8 D3 00 D5 80 D9 1F DB 40 DA 12 33 40 AD 8A"
#define QG2864_EXTERNAL	MODIFY "81 BF A1 A4 A6 A8 3F C8 D3 00 D5 80 D9 22 DB 40 DA 12 32 40 AD 8A"
#define ZJY091_INIT	OPEN "2E 81 9F A1 A4 A6 A8 1F C8 D3 00 D5 80 D9 22 DB 30 DA 02 " PUMPED_END
#define SSD1306_INIT	OPEN "2E 81 B0 A1 A4 A6 A8 3F C8 D3 00 D5 80 D9 22 DB 30 DA 12 " PUMPED_END
#define SSD1322_INIT	"B3 [51] CA [3F] A2 [00] A0 [14 11] AB [01] " \
			"B4 [A0 FD] C1 [58] C7 [0F] " \
			"B8 [07 0F 16 1E 25 2D 34 3C 43 4B 52 5A 61 69 70] 00 " \
			"B1 [E2] D1 [A2 20] BB [1F] B6 [08] BE [07] A6 A9 A1 [00]"
#define NORNS_INIT	"B3 [91] CA [3F] A2 [00] A0 [16 11] AB [01] " \
			"B4 [A0 FD] C1 [7F] C7 [0F] " \
			"B8 [07 0F 16 1E 25 2D 34 3C 43 4B 52 5A 61 69 70] 00 " \
			"B1 [F2] D1 [A2 20] BB [1F] B6 [08] BE [04] A6 A9 A1 [00]"
#define SSD1305_END	MODIFY "91 31 3F 3F 3F AD 8E D8 00 20 00 40"
#define SSD1325_END	"86 AD 02 B0 28 B2 46 B4 03 B8 04 33 33 33 33 33 33 33 BF 0E A1 00"
#define SSD1327_END	"D5 62 B8 02 04 06 08 0A 0C 0E 10 12 14 16 18 1A 1C 1E A1 00"
#define SSD1362_END	"AB 01 B6 04 AD 8E B9 BD 01 A1 00"
#define SSD1331_END	"BB 3A BE 3E 87 06 81 91 82 50 83 7D B9 A1 00"
#define SSD1351_END	"A2 [00] A0 [74] B5 [00] AB [01] B1 [32] B2 [00 00 00] B4 [A0 B5 55] " \
			"BB [17] BE [05] C1 [C8 80 C8] C7 [0F] B6 [01] B9 A6"

struct power_case {
	const char *name;
	const char *panel;
	unsigned long wires;
	unsigned int ram_bytes;
	const char *reset, *end_command, *init, *light, *down;
};

static const struct power_case power_cases[] = {
	{
		"zjy040 with its pump", "zjy040", RESET | VDD | VBAT, 128 * 8,
		"VDD+ VBAT+ RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS, ZJY040_INIT,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms VBAT- 100ms RES#=0 VDD-",
	}, {
		"zjy040 with an external VCC", "zjy040", RESET | VDD | VCC, 128 * 8,
		"VDD+ RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS, ZJY040_INIT,
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms RES#=0 VDD-",
	}, {
		"zjy040 with nothing to switch", "zjy040", 0, 128 * 8,
		"20ms 3us 3us", NOPS, ZJY040_INIT,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"hp12864-09 with its pump", "hp12864-09", RESET | VDD | VBAT, 128 * 8,
		"VDD+ VBAT+ RES#=1 30ms RES#=0 10ms RES#=1 10ms", NOPS, HP12864_INIT,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms VBAT- 100ms RES#=0 VDD-",
	}, {
		"hp12864-09 with an external VCC", "hp12864-09", RESET | VCC, 128 * 8,
		"RES#=1 30ms RES#=0 10ms RES#=1 10ms", NOPS, HP12864_INIT,
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms",
	}, {
		"qg-2864kswlg01 with its pump", "qg-2864kswlg01", RESET | VDD | VBAT, 132 * 8,
		"VDD+ RES#=1 1ms RES#=0 10us RES#=1 2us", NOPS, QG2864_PUMPED,
		"VBAT+ AD 8B 100ms AF 150ms",
		"AE AD 8A VBAT- 100ms RES#=0 VDD-",
	}, {
		"qg-2864kswlg01 with an external VCC", "qg-2864kswlg01", RESET | VDD | VCC, 132 * 8,
		"VDD+ RES#=1 1ms RES#=0 10us RES#=1 2us", NOPS, QG2864_EXTERNAL,
		"VCC+ 100ms AF 150ms",
		"AE VCC- 100ms RES#=0 VDD-",
	}, {
		"zjy091-2832 with its pump", "zjy091-2832", RESET | VDD | VBAT, 128 * 8,
		"VDD+ RES#=1 1ms RES#=0 3us RES#=1 3us", NOPS, ZJY091_INIT,
		"VBAT+ 8D 14 100ms AF 100ms",
		"AE 8D 10 100ms VBAT- 100ms RES#=0 VDD-",
	}, {
		"zjy091-2832 with an external VCC", "zjy091-2832", RESET | VDD | VCC, 128 * 8,
		"VDD+ RES#=1 1ms RES#=0 3us RES#=1 3us", NOPS, ZJY091_INIT,
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms RES#=0 VDD-",
	}, {
		"ssd1322-256x64", "ssd1322-256x64", RESET | VDD | VCC, 480 * 128 / 2,
		"VDD+ RES#=1 1ms RES#=0 100us RES#=1 299ms", UNLOCK, SSD1322_INIT,
		"VCC+ 100ms AF 200ms",
		"AE VCC- 100ms RES#=0 VDD-",
	}, {
		"ssd1322-256x64 with DISF tied", "ssd1322-256x64", 0, 480 * 128 / 2,
		"1ms 100us 299ms", UNLOCK, SSD1322_INIT,
		"100ms AF 200ms",
		"AE 100ms",
	}, {
		"ssd1322-128x64", "ssd1322-128x64", RESET, 480 * 128 / 2,
		"RES#=1 1ms RES#=0 100us RES#=1 299ms", UNLOCK, NORNS_INIT,
		"100ms AF 200ms",
		"AE 100ms",
	}, {
		"ssd1306-128x64", "ssd1306-128x64", RESET, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS, SSD1306_INIT,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"ssd1306-128x32", "ssd1306-128x32", RESET, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS, ZJY091_INIT,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"sh1106-128x64", "sh1106-128x64", RESET, 132 * 8,
		"RES#=1 1ms RES#=0 10us RES#=1 2us", NOPS, QG2864_PUMPED,
		"AD 8B 100ms AF 150ms",
		"AE AD 8A 100ms",
	}, {
		"ssd1306-96x16", "ssd1306-96x16", RESET, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS,
		OPEN "2E 81 AF A1 A4 A6 A8 0F C8 D3 00 D5 80 D9 F1 DB 20 DA 02 " PUMPED_END,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"ssd1306-64x48", "ssd1306-64x48", RESET, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS,
		OPEN "2E 81 CF A1 A4 A6 A8 2F C8 D3 00 D5 80 D9 22 DB 00 DA 12 " PUMPED_END,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"ssd1306-64x32", "ssd1306-64x32", RESET, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS,
		OPEN "2E 81 CF A1 A4 A6 A8 1F C8 D3 00 D5 80 D9 22 DB 00 DA 12 " PUMPED_END,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"ssd1306-72x40", "ssd1306-72x40", RESET, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS,
		OPEN "2E 81 AF A1 A4 A6 A8 27 C8 D3 00 D5 80 D9 22 DB 20 DA 12 AD 30 " PUMPED_END,
		"8D 14 100ms AF 100ms",
		"AE 8D 10 100ms",
	}, {
		"ssd1305-128x32", "ssd1305-128x32", RESET | VCC, 132 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS,
		OPEN "2E 81 CF A1 A4 A6 A8 1F C8 D3 00 D5 80 D9 F1 DB 34 DA 12 " SSD1305_END,
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms",
	}, {
		"ssd1305-128x64", "ssd1305-128x64", RESET | VCC, 132 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS,
		OPEN "2E 81 32 A1 A4 A6 A8 3F C8 D3 00 D5 F0 D9 F1 DB 34 DA 12 " SSD1305_END,
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms",
	}, {
		"ssd1309-128x64", "ssd1309-128x64", RESET | VCC, 128 * 8,
		"RES#=1 20ms RES#=0 3us RES#=1 3us", NOPS " FD 12",
		OPEN "2E 81 6F A1 A4 A6 A8 3F C8 D3 00 D5 A0 D9 D3 DB 20 DA 12 20 00 40",
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms",
	}, {
		"sh1107-128x128", "sh1107-128x128", RESET | VDD | VBAT, 128 * 16,
		"VDD+ VBAT+ RES#=1 1ms RES#=0 10us RES#=1 2us", NOPS,
		MODIFY "81 2F A0 A4 A6 A8 7F C0 D3 00 D5 50 D9 22 DB 35 20 DC 00 AD 80",
		"AD 81 100ms AF 100ms",
		"AE AD 80 VBAT- 100ms RES#=0 VDD-",
	}, {
		"sh1107-64x128", "sh1107-64x128", RESET, 128 * 16,
		"RES#=1 1ms RES#=0 10us RES#=1 2us", NOPS,
		MODIFY "81 2F A0 A4 A6 A8 7F C0 D3 00 D5 50 D9 22 DB 35 20 DC 00 AD 80",
		"AD 81 100ms AF 100ms",
		"AE AD 80 100ms",
	}, {
		"ssd1325-128x64", "ssd1325-128x64", RESET | VCC, 64 * 80,
		"RES#=1 1ms RES#=0 3us RES#=1 3us", NOPS " E3",
		"2E 81 70 A0 52 A2 4C A4 A8 3F B1 55 B3 91 BC 10 BE 1C " SSD1325_END,
		"VCC+ 100ms AF 100ms",
		"AE 100ms VCC- 100ms",
	}, {
		"ssd1327-128x128", "ssd1327-128x128", RESET | VCC, 64 * 128,
		"RES#=1 1ms RES#=0 100us RES#=1 299ms", SSD1327_NOPS,
		"2E 81 53 A0 51 A2 00 A4 A8 7F B1 F1 B3 00 BC 08 BE 07 AB 01 B6 0F " SSD1327_END,
		"VCC+ 100ms AF 200ms",
		"AE VCC- 100ms",
	}, {
		"ssd1327-96x96", "ssd1327-96x96", RESET | VCC, 64 * 128,
		"RES#=1 1ms RES#=0 100us RES#=1 299ms", SSD1327_NOPS,
		"2E 81 53 A0 51 A2 20 A4 A8 5F B1 51 B3 01 BC 08 BE 07 AB 01 B6 01 " SSD1327_END,
		"VCC+ 100ms AF 200ms",
		"AE VCC- 100ms",
	}, {
		"ssd1362-256x64", "ssd1362-256x64", RESET | VCC, 128 * 64,
		"RES#=1 1ms RES#=0 100us RES#=1 49ms", SSD1362_NOPS,
		OPEN "23 00 81 9F A0 41 A2 00 A4 A8 3F B1 22 B3 A0 BC 1F BE 07 " SSD1362_END,
		"VCC+ 100ms AF 200ms",
		"AE VCC- 100ms",
	}, {
		"sh1122-256x64", "sh1122-256x64", RESET | VDD | VBAT, 128 * 64,
		"VDD+ VBAT+ RES#=1 1ms RES#=0 10us RES#=1 12us", NOPS,
		MODIFY "81 80 A0 A4 A6 A8 3F C0 D3 00 D5 50 D9 22 DB 35 DC 35 30 40 AD 80",
		"AD 81 100ms AF 100ms",
		"AE AD 80 VBAT- 100ms RES#=0 VDD-",
	}, {
		"ssd1331-96x64", "ssd1331-96x64", RESET | VDD | VCC, 96 * 64 * 2,
		"VDD+ RES#=1 1ms RES#=0 3us RES#=1 3us", SSD1331_NOPS,
		"2E A0 72 A2 00 A4 A8 3F AD 8E B0 0B B1 31 B3 F0 8A 64 8B 78 8C 64 " SSD1331_END,
		"VCC+ 100ms AF 100ms",
		"AE VCC- 100ms RES#=0 VDD-",
	}, {
		"ssd1351-128x128", "ssd1351-128x128", RESET | VDD | VCC, 128 * 128 * 2,
		"VDD+ RES#=1 1ms RES#=0 2us RES#=1 299ms", UNLOCK " FD [B1]",
		"9E B3 [F1] CA [7F] " SSD1351_END " A1 [00]",
		"VCC+ 100ms AF 200ms",
		"AE VCC- 100ms RES#=0 VDD-",
	}, {
		"ssd1351-128x96", "ssd1351-128x96", RESET, 128 * 128 * 2,
		"RES#=1 1ms RES#=0 2us RES#=1 299ms", UNLOCK " FD [B1]",
		"9E B3 [F1] CA [7F] " SSD1351_END " A1 [60]",
		"100ms AF 200ms",
		"AE 100ms",
	},
};

KUNIT_ARRAY_PARAM_DESC(power, power_cases, name);

/* A core with just what the power sequences use, configured as a probe would. */
static struct tinyoled_core *configure(struct kunit *test, struct recorder *recorder,
				       const char *name, unsigned long wires,
				       const struct property_entry *properties)
{
	const struct tinyoled_panel *panel = tinyoled_panel_find(name);
	struct tinyoled_config *config = must_allocate(test, sizeof(*config));
	struct tinyoled_core *core = must_allocate(test, sizeof(*core));
	struct device *dev = recorder->bus.dev;
	void *never_followed = recorder;
	unsigned int supply;

	KUNIT_ASSERT_NOT_NULL(test, panel);
	KUNIT_ASSERT_EQ(test, device_create_managed_software_node(dev, properties, NULL), 0);
	KUNIT_ASSERT_EQ(test, tinyoled_config_read(config, panel, dev), 0);

	core->config = config;
	core->panel = &config->panel;
	core->bus = &recorder->bus;
	core->analog = config->analog;
	core->writer.chip = panel->chip;
	core->writer.first_row = tinyoled_first_row(&config->panel);
	core->writer.bus = core->bus;
	core->writer.transfer = tinyoled_transfer;
	core->writer.stream = *stream_create(test);

	for_each_set_bit(supply, &wires, TINYOLED_NUM_SUPPLIES)
		core->supplies.regulators[supply] = never_followed;
	if (wires & RESET)
		core->reset.gpio = never_followed;

	return core;
}

/* With no allowance for what a module puts on RES#, so that the datasheets' times show. */
static struct tinyoled_core *wire(struct kunit *test, struct recorder *recorder, const char *name,
				  unsigned long wires)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("tinyoled,reset-pulse-ms", 0),
		PROPERTY_ENTRY_U32("tinyoled,reset-wait-ms", 0),
		wires & VCC ? PROPERTY_ENTRY_BOOL("vcc-supply") : (struct property_entry){},
		{}
	};

	return configure(test, recorder, name, wires, properties);
}

static const struct reset_case {
	const char *name;
	const char *panel;
	struct property_entry properties[3];
	const char *reset;
} reset_cases[] = {
	{ "by default", "zjy040", {}, "RES#=1 20ms RES#=0 10ms RES#=1 100ms" },
	{ "with VDD switched", "zjy040", { PROPERTY_ENTRY_BOOL("vdd-supply") },
	  "RES#=1 20ms RES#=0 10ms RES#=1 300ms" },
	{ "a chip that needs longer", "ssd1322-256x64", {}, "RES#=1 1ms RES#=0 10ms RES#=1 299ms" },
	{ "overridden", "sh1106-128x64", {
		PROPERTY_ENTRY_U32("tinyoled,reset-pulse-ms", 200),
		PROPERTY_ENTRY_U32("tinyoled,reset-wait-ms", 5),
	  }, "RES#=1 1ms RES#=0 200ms RES#=1 5ms" },
};

KUNIT_ARRAY_PARAM_DESC(reset, reset_cases, name);

static void the_reset_suits_real_modules(struct kunit *test)
{
	const struct reset_case *c = test->param_value;
	struct recorder *recorder = recorder_create(test);
	struct tinyoled_core *core = configure(test, recorder, c->panel, RESET, c->properties);

	KUNIT_EXPECT_EQ(test, tinyoled_power_up(core), 0);
	recorder->log[strlen(c->reset)] = '\0';
	KUNIT_EXPECT_STREQ(test, recorder->log, c->reset);
}

static void follows_the_datasheet(struct kunit *test)
{
	const struct power_case *c = test->param_value;
	struct recorder *recorder = recorder_create(test);
	struct tinyoled_core *core = wire(test, recorder, c->panel, c->wires);
	char expected[512];

	snprintf(expected, sizeof(expected), "%s %s AE %s clear %s", c->reset, c->end_command,
		 c->init, c->light);
	KUNIT_EXPECT_EQ(test, tinyoled_power_up(core), 0);
	KUNIT_EXPECT_STREQ(test, recorder->log, expected);
	KUNIT_EXPECT_EQ(test, recorder->cleared, c->ram_bytes);

	recorder->log[0] = '\0';
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), 0);
	snprintf(expected, sizeof(expected), "%s %s", c->end_command, c->down);
	KUNIT_EXPECT_STREQ(test, recorder->log, expected);
}

static void a_dead_bus_never_gets_vcc_and_ends_unpowered(struct kunit *test)
{
	struct recorder *recorder = recorder_create(test);
	struct tinyoled_core *core = wire(test, recorder, "zjy091-2832", VDD | VCC);

	recorder->fail_after = 1;
	KUNIT_EXPECT_EQ(test, tinyoled_power_up(core), -EIO);
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), -EIO);
	KUNIT_EXPECT_STREQ(test, recorder->log,
			   "VDD+ 1ms 3us 3us " NOPS " AE " ZJY091_INIT " EIO EIO EIO 100ms VDD-");
}

static void reset_darkens_a_panel_that_cannot_be_told(struct kunit *test)
{
	struct recorder *recorder = recorder_create(test);
	struct tinyoled_core *core = wire(test, recorder, "zjy040", RESET | VCC);

	KUNIT_EXPECT_EQ(test, tinyoled_power_up(core), 0);
	recorder->log[0] = '\0';
	recorder->fail_after = 0;
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), -EIO);
	KUNIT_EXPECT_STREQ(test, recorder->log, "EIO EIO RES#=0 VCC- 100ms");

	/* In reset it would never answer, so a later try has nothing to send. */
	recorder->log[0] = '\0';
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), 0);
	KUNIT_EXPECT_STREQ(test, recorder->log, "100ms");
}

static void a_chip_whose_vdd_stays_up_is_told_again(struct kunit *test)
{
	struct recorder *recorder = recorder_create(test);
	struct tinyoled_core *core = wire(test, recorder, "zjy040", VDD);

	KUNIT_EXPECT_EQ(test, tinyoled_power_up(core), 0);
	recorder->fail_after = 0;
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), -EIO);

	recorder->log[0] = '\0';
	recorder->fail_after = -1;
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), 0);
	KUNIT_EXPECT_STREQ(test, recorder->log, "");

	recorder->supplies_stay_up = true;
	KUNIT_EXPECT_EQ(test, tinyoled_power_down(core), 0);
	KUNIT_EXPECT_STREQ(test, recorder->log, "VDD+ " NOPS " AE 8D 10 100ms VDD-");
}

/* A panel with no case above is held to the manuals by its model, in the end-to-end tests. */
static void every_id_has_a_descriptor(struct kunit *test)
{
	const char *const *name;

	for (name = panel_names; *name; name++)
		KUNIT_EXPECT_NOT_NULL_MSG(test, tinyoled_panel_find(*name), "%s", *name);
	KUNIT_EXPECT_NULL(test, tinyoled_panel_find("ssd1306"));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(follows_the_datasheet, power_gen_params),
	KUNIT_CASE_PARAM(the_reset_suits_real_modules, reset_gen_params),
	KUNIT_CASE(a_dead_bus_never_gets_vcc_and_ends_unpowered),
	KUNIT_CASE(reset_darkens_a_panel_that_cannot_be_told),
	KUNIT_CASE(a_chip_whose_vdd_stays_up_is_told_again),
	KUNIT_CASE(every_id_has_a_descriptor),
	{}
};

static struct kunit_suite suite = { .name = "tinyoled_power", .test_cases = cases };

kunit_test_suite(suite);
