// SPDX-License-Identifier: GPL-2.0
/*
 * An SPI controller. A module with no D/C# line is in 3-wire mode.
 *
 * A transfer takes its clocks plus 10 us. Besides num-cs, an oledsim,spi node may have:
 * - oledsim,max-transfer-size: A longer transfer gives -EMSGSIZE.
 * - oledsim,nine-bit-words: The controller has 9-bit words as well as bytes.
 * - oledsim,early-chip-select: As on a Pi 5 with an early kernel. At 2 MHz or less, the last
 *   byte of a transfer of over 64 bytes is lost when CS# rises, unless the transfer has a delay
 *   of one byte's time.
 */

#include <linux/math64.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "board.h"

#define TRANSFER_SETUP_NS	10000
#define WORD_BITS		9	/* in 3-wire mode: D/C#, then the byte */
#define TOP_HZ			50000000

/* A Raspberry Pi 5 uses DMA for what its FIFO cannot hold, and that takes whole words. */
#define FIFO_BYTES		64
#define DMA_ALIGNMENT		4

/* Before its driver waited for the shift register, it lost bytes up to this clock. */
#define EARLY_SELECT_HZ		2000000

struct sim_spi {
	size_t longest;
	bool early_select;
};

static size_t sim_spi_max_transfer_size(struct spi_device *device)
{
	struct sim_spi *spi = spi_controller_get_devdata(device->controller);

	return spi->longest;
}

static void check_dc(struct sim_module *module, const struct sim_wire *wire)
{
	const struct sim_pin *dc = &module->pins[SIM_DC];

	if (dc->level == SIM_FLOATING)
		sim_violation(&module->log, SIM_FRAMING, "D/C# is not driven");
	else if (dc->rose > wire->start || dc->fell > wire->start)
		sim_violation(&module->log, SIM_FRAMING, "D/C# changed during a transfer");
}

static struct sim_module *module_of(struct spi_device *device)
{
	return sim_module_find(device->controller->dev.of_node, spi_get_chipselect(device, 0));
}

static unsigned int count_words(const struct spi_transfer *transfer)
{
	return transfer->bits_per_word > BITS_PER_BYTE ? transfer->len / 2 : transfer->len;
}

/* Whether CS# rises while the last byte of a transfer is still on its way out. */
static bool deselects_early(struct spi_controller *controller, struct spi_transfer *transfer)
{
	const struct sim_spi *spi = spi_controller_get_devdata(controller);
	bool cs_rises = spi_transfer_is_last(controller, transfer) != transfer->cs_change;
	s64 delay_ns = spi_delay_to_ns(&transfer->delay, transfer);

	return spi->early_select && cs_rises && transfer->len > FIFO_BYTES &&
	       transfer->speed_hz <= EARLY_SELECT_HZ &&
	       delay_ns < (s64)div_u64((u64)BITS_PER_BYTE * NSEC_PER_SEC, transfer->speed_hz);
}

static void deliver_too_late(struct sim_wire *wire, struct sim_module *module, bool data, u8 byte)
{
	sim_fault_deselect(module, true);
	sim_wire_deliver(wire, module, data, &byte, 1);
	sim_fault_deselect(module, false);
}

/* The chip counts clocks, so it cannot tell how the controller groups them. */
static void shift_in(struct sim_module *module, struct sim_wire *wire,
		     const struct spi_transfer *transfer, bool loses_last)
{
	unsigned int width = transfer->bits_per_word, due = wire->bytes, i;
	const u16 *wide = transfer->tx_buf;
	const u8 *narrow = transfer->tx_buf;

	for (i = 0; i < count_words(transfer) && (due || !wire->error); i++) {
		u32 word;
		u8 byte;

		word = width > BITS_PER_BYTE ? wide[i] & GENMASK(width - 1, 0) : narrow[i];
		module->spi_word = module->spi_word << width | word;
		module->spi_bits += width;
		if (module->spi_bits < WORD_BITS)
			continue;

		module->spi_bits -= WORD_BITS;
		word = module->spi_word >> module->spi_bits;
		byte = word;
		if (loses_last && due == 1)
			deliver_too_late(wire, module, word & BIT(BITS_PER_BYTE), byte);
		else
			sim_wire_deliver(wire, module, word & BIT(BITS_PER_BYTE), &byte, 1);
		due--;
	}

	/* The bits of a word that a fault has cut are not software's doing. */
	if (wire->error)
		module->spi_bits = 0;
}

static void receive(struct sim_module *module, struct sim_wire *wire, u32 mode,
		    const struct spi_transfer *transfer, bool loses_last)
{
	if (!sim_wire_arrive(wire, module))
		return;

	mode &= SPI_MODE_X_MASK;
	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		sim_violation(&module->log, SIM_CLOCK, "SPI mode %u samples on the falling edge",
			      mode);

	if (!transfer->tx_buf) {
		sim_violation(&module->log, SIM_BUS, "the chip cannot be read over SPI");
		return;
	}
	sim_wire_check_buffer(module, transfer->tx_buf);
	if (transfer->len > FIFO_BYTES && !IS_ALIGNED((uintptr_t)transfer->tx_buf, DMA_ALIGNMENT))
		sim_violation(&module->log, SIM_BUS, "buffer is not aligned for DMA");

	if (wire->bus == SIM_BUS_SPI3) {
		shift_in(module, wire, transfer, loses_last);
	} else if (transfer->bits_per_word != BITS_PER_BYTE) {
		sim_violation(&module->log, SIM_FRAMING, "9-bit words on 4-wire SPI");
	} else {
		bool data = sim_pin_high(module, SIM_DC);
		const u8 *bytes = transfer->tx_buf;

		check_dc(module, wire);
		sim_wire_deliver(wire, module, data, bytes, wire->bytes - loses_last);
		if (loses_last)
			deliver_too_late(wire, module, data, bytes[wire->bytes - 1]);
	}
	sim_fault_outcome(module, wire->error, wire->start);
}

static int sim_spi_transfer_one(struct spi_controller *controller, struct spi_device *device,
				struct spi_transfer *transfer)
{
	struct sim_module *module = module_of(device);
	struct sim_wire wire = {
		.bus = SIM_BUS_SPI4,
		.hz = transfer->speed_hz,
		.bytes = count_words(transfer),
		.clocks = count_words(transfer) * transfer->bits_per_word,
		.clocks_per_byte = transfer->bits_per_word,
		.setup_ns = TRANSFER_SETUP_NS,
	};
	unsigned long flags;

	/*
	 * Some kernels split a long transfer for the driver, which leaves a
	 * resource on the message. Not all do, so it fails here either way.
	 */
	if (transfer->len > sim_spi_max_transfer_size(device) ||
	    !list_empty(&controller->cur_msg->resources))
		return -EMSGSIZE;

	if (module && !sim_pin_wired(module, SIM_DC)) {
		wire.bus = SIM_BUS_SPI3;
		wire.bytes = (module->spi_bits + wire.clocks) / WORD_BITS;
		wire.clocks_per_byte = WORD_BITS;
	}
	transfer->effective_speed_hz = wire.hz;
	sim_wire_begin(&wire, module);
	sim_wire_wait(&wire);

	if (module) {
		bool loses_last = !wire.error && deselects_early(controller, transfer);

		spin_lock_irqsave(&sim_lock, flags);
		receive(module, &wire, device->mode, transfer, loses_last);
		spin_unlock_irqrestore(&sim_lock, flags);
	}

	/* Nothing drives MISO. This comes last because the two buffers may be one. */
	if (transfer->rx_buf)
		memset(transfer->rx_buf, 0, transfer->len);

	/* The core would log a returned error, and tests count what the driver logs. */
	if (wire.error)
		controller->cur_msg->status = wire.error;
	return 0;
}

/* Sino Wealth's chips drop a partial word here. Solomon's manuals are silent. */
static void sim_spi_set_cs(struct spi_device *device, bool high)
{
	struct sim_module *module = module_of(device);
	unsigned long flags;

	if (!module || !high)
		return;

	spin_lock_irqsave(&sim_lock, flags);
	if (module->spi_bits)
		sim_violation(&module->log, SIM_FRAMING, "CS# rises in mid-word (%u bits of %u)",
			      module->spi_bits, WORD_BITS);
	module->spi_bits = 0;
	spin_unlock_irqrestore(&sim_lock, flags);
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *controller;
	u32 selects, longest;
	struct sim_spi *spi;

	if (of_property_read_u32(dev->of_node, "num-cs", &selects) || !selects || selects > U8_MAX)
		return dev_err_probe(dev, -EINVAL, "bad num-cs\n");

	controller = devm_spi_alloc_host(dev, sizeof(*spi));
	if (!controller)
		return -ENOMEM;

	spi = spi_controller_get_devdata(controller);
	spi->longest = SIZE_MAX;
	if (!of_property_read_u32(dev->of_node, "oledsim,max-transfer-size", &longest))
		spi->longest = longest;
	spi->early_select = of_property_read_bool(dev->of_node, "oledsim,early-chip-select");

	controller->dev.of_node = dev->of_node;
	controller->bus_num = -1;
	controller->num_chipselect = selects;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	if (of_property_read_bool(dev->of_node, "oledsim,nine-bit-words"))
		controller->bits_per_word_mask |= SPI_BPW_MASK(WORD_BITS);
	controller->max_speed_hz = TOP_HZ;
	controller->max_transfer_size = sim_spi_max_transfer_size;
	controller->set_cs = sim_spi_set_cs;
	controller->transfer_one = sim_spi_transfer_one;
	return devm_spi_register_controller(dev, controller);
}

static const struct of_device_id sim_spi_ids[] = {
	{ .compatible = "oledsim,spi" },
	{ }
};

struct platform_driver sim_spi_driver = {
	.probe = sim_spi_probe,
	.driver = {
		.name = "oledsim-spi",
		.of_match_table = sim_spi_ids,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};
