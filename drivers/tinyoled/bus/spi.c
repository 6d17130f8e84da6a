// SPDX-License-Identifier: GPL-2.0-only
/* Panels on SPI. A GPIO tells commands from data on 4 wires, and a ninth bit on 3. */

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../version.h"
#include "bus.h"
#include "framing.h"
#include "gpio.h"

/* An assumption: the time that it takes to set D/C# and start a transfer. */
#define TRANSFER_US	10

/* The DMA engine of the Raspberry Pi 5 refuses other addresses, in most kernels. */
#define DMA_ALIGNMENT	4

/* Holds whole words in either encoding, and fits in 2 KiB with its devres header. */
#define WORD_BUFFER_SIZE	(192 * TINYOLED_GROUP_BYTES)

/**
 * struct tinyoled_spi - one panel's SPI
 * @bus: for the core
 * @speed_hz: within the panel's rating
 * @dc: D/C#, on 4 wires; other panels may have it too
 * @bits_per_word: of the transfers
 * @encode: on 3 wires, makes words that the controller can send
 * @words: its buffer
 */
struct tinyoled_spi {
	struct tinyoled_bus bus;
	u32 speed_hz;
	struct tinyoled_gpio *dc;
	u8 bits_per_word;
	unsigned int (*encode)(void *buffer, unsigned int size,
			       const struct tinyoled_stream *stream, unsigned int *sent);
	void *words;
};

static struct tinyoled_spi *to_tinyoled_spi(struct tinyoled_bus *bus)
{
	return container_of(bus, struct tinyoled_spi, bus);
}

static size_t max_transfer(const struct tinyoled_spi *spi)
{
	return spi_max_transfer_size(to_spi_device(spi->bus.dev));
}

static int transfer(const struct tinyoled_spi *spi, const void *bytes, unsigned int len)
{
	struct spi_transfer transfer = {
		.tx_buf = bytes,
		.len = len,
		.speed_hz = spi->speed_hz,
		.bits_per_word = spi->bits_per_word,
		/* Older kernels for the Pi 5 raise chip select before the last word is out. */
		.delay = { .value = spi->bits_per_word, .unit = SPI_DELAY_UNIT_SCK },
	};

	return spi_sync_transfer(to_spi_device(spi->bus.dev), &transfer, 1);
}

/* gpiod_set_array_value() reports errors in every kernel, and gpiod_set_value() does not. */
static int set_dc(struct tinyoled_spi *spi, unsigned long is_data)
{
	lockdep_assert_held(&spi->dc->lock);

	return gpiod_set_array_value_cansleep(1, &spi->dc->desc, NULL, &is_data);
}

/* Aligns @bytes by moving them back over bytes already sent. The stream's start is aligned. */
static const u8 *align_for_dma(u8 *bytes, unsigned int len)
{
	return memmove(PTR_ALIGN_DOWN(bytes, DMA_ALIGNMENT), bytes, len);
}

static int tinyoled_spi4_send(struct tinyoled_bus *bus, const struct tinyoled_stream *stream)
{
	struct tinyoled_spi *spi = to_tinyoled_spi(bus);
	unsigned int sent, len;
	int ret = 0;

	for (sent = 0; sent < stream->len && !ret; sent += len) {
		len = min_t(size_t, tinyoled_stream_run(stream, sent), max_transfer(spi));

		/* Between transfers the chip is not selected, and ignores D/C#. */
		mutex_lock(&spi->dc->lock);
		ret = set_dc(spi, test_bit(sent, stream->is_data));
		if (!ret)
			ret = transfer(spi, align_for_dma(stream->bytes + sent, len), len);
		mutex_unlock(&spi->dc->lock);
	}

	return ret;
}

/* D/C# is low whether connected or not: that is its idle level, and feeds no unpowered chip. */
static int tinyoled_spi4_connect(struct tinyoled_bus *bus, bool connected)
{
	struct tinyoled_spi *spi = to_tinyoled_spi(bus);
	int ret;

	mutex_lock(&spi->dc->lock);
	ret = set_dc(spi, false);
	mutex_unlock(&spi->dc->lock);

	return ret;
}

static int tinyoled_spi3_send(struct tinyoled_bus *bus, const struct tinyoled_stream *stream)
{
	struct tinyoled_spi *spi = to_tinyoled_spi(bus);
	unsigned int size = min_t(size_t, WORD_BUFFER_SIZE, max_transfer(spi)), sent = 0, len;
	int ret = 0;

	while (sent < stream->len && !ret) {
		len = spi->encode(spi->words, size, stream, &sent);
		ret = len ? transfer(spi, spi->words, len) : -EMSGSIZE;
	}

	return ret;
}

static void tinyoled_spi4_init(struct tinyoled_spi *spi)
{
	u32 transfer_clocks = spi->speed_hz / (USEC_PER_SEC / TRANSFER_US);
	struct tinyoled_bus *bus = &spi->bus;

	bus->type = TINYOLED_BUS_SPI4;
	bus->name = "4-wire SPI";
	bus->costs = (struct tinyoled_bus_costs){
		.hz = spi->speed_hz,
		.command = BITS_PER_BYTE,
		.data = BITS_PER_BYTE,
		.command_run = transfer_clocks,
		.data_run = transfer_clocks,
	};
	bus->send = tinyoled_spi4_send;
	bus->connect = tinyoled_spi4_connect;
}

static int tinyoled_spi3_init(struct tinyoled_spi *spi, const struct tinyoled_match *match)
{
	struct tinyoled_bus *bus = &spi->bus;
	unsigned int least = sizeof(u16);

	if ((match->buses & TINYOLED_BUS_SPI) == TINYOLED_BUS_SPI4)
		return dev_err_probe(bus->dev, -ENODEV,
				     "%s has no 3-wire SPI: add dc-gpios to the node\n",
				     match->name);

	bus->type = TINYOLED_BUS_SPI3;
	bus->name = "3-wire SPI";
	/* Commands and data share a transfer, so a run costs nothing. */
	bus->costs.hz = spi->speed_hz;
	bus->costs.command = TINYOLED_WORD_BITS;
	bus->costs.data = TINYOLED_WORD_BITS;
	bus->send = tinyoled_spi3_send;

	if (spi_is_bpw_supported(to_spi_device(bus->dev), TINYOLED_WORD_BITS)) {
		spi->bits_per_word = TINYOLED_WORD_BITS;
		spi->encode = tinyoled_spi_words;
	} else {
		bus->group = TINYOLED_GROUP_WORDS;
		spi->encode = tinyoled_spi_packed_words;
		least = TINYOLED_GROUP_BYTES;
	}

	if (max_transfer(spi) < least)
		return dev_err_probe(bus->dev, -ENODEV,
				     "3-wire SPI needs transfers of %u bytes: use another bus\n",
				     least);

	spi->words = devm_kmalloc(bus->dev, WORD_BUFFER_SIZE, GFP_KERNEL);

	return spi->words ? 0 : -ENOMEM;
}

static int tinyoled_spi_probe(struct spi_device *device)
{
	static const struct tinyoled_gpio dc = { .con_id = "dc", .flags = GPIOD_OUT_LOW };
	struct device *dev = &device->dev;
	struct tinyoled_match match;
	struct tinyoled_spi *spi;
	int ret;

	ret = tinyoled_match(dev, device->modalias, &match);
	if (ret)
		return ret;

	/* The chips sample on the rising edge. */
	if (!(device->mode & SPI_CPOL) != !(device->mode & SPI_CPHA))
		return dev_err_probe(dev, -ENODEV,
				     "needs SPI mode 0 or 3: give both of spi-cpol and spi-cpha, or neither\n");

	spi = devm_kzalloc(dev, sizeof(*spi), GFP_KERNEL);
	if (!spi)
		return -ENOMEM;

	spi->dc = tinyoled_gpio_get(dev, &dc, sizeof(dc));
	if (IS_ERR(spi->dc))
		return dev_err_probe(dev, PTR_ERR(spi->dc),
				     "cannot get dc-gpios: name a free pin\n");

	spi->bus.dev = dev;
	spi->bus.controller = device->controller;
	spi->bus.is_lossy = true;
	spi->speed_hz = min_not_zero(device->max_speed_hz, match.max_spi_hz);
	spi->bits_per_word = BITS_PER_BYTE;
	if (spi->dc) {
		tinyoled_spi4_init(spi);
	} else {
		ret = tinyoled_spi3_init(spi, &match);
		if (ret)
			return ret;
	}

	return tinyoled_probe(&spi->bus, match.panel);
}

static void tinyoled_spi_shutdown(struct spi_device *device)
{
	tinyoled_shutdown(&device->dev);
}

static const struct of_device_id tinyoled_spi_of_ids[] = {
#define TINYOLED_ID(panel) { .compatible = TINYOLED_VENDOR panel },
#include "ids.h"
	{ }
};
MODULE_DEVICE_TABLE(of, tinyoled_spi_of_ids);

/* An SPI device's modalias is always from this table, never from the one above. */
static const struct spi_device_id tinyoled_spi_ids[] = {
#define TINYOLED_ID(panel) { .name = panel },
#include "ids.h"
	{ }
};
MODULE_DEVICE_TABLE(spi, tinyoled_spi_ids);

static struct spi_driver tinyoled_spi_driver = {
	.driver = {
		.name = "tinyoled-spi",
		.of_match_table = tinyoled_spi_of_ids,
		.dev_groups = tinyoled_groups,
		.pm = pm_sleep_ptr(&tinyoled_pm_ops),
	},
	.id_table = tinyoled_spi_ids,
	.probe = tinyoled_spi_probe,
	.shutdown = tinyoled_spi_shutdown,
};
module_spi_driver(tinyoled_spi_driver);

MODULE_DESCRIPTION("Small OLED panels on SPI");
MODULE_LICENSE("GPL");
MODULE_VERSION(TINYOLED_VERSION);
