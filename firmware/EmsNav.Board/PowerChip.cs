using System;
using System.Device.I2c;
using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace EmsNav.Board;

/// <summary>The Core2's AXP192, which powers the screen, the card and the speaker, and holds the screen's reset line.</summary>
/// <remarks>Its binding would bring five more packages for these few registers.</remarks>
internal static class PowerChip
{
    private const int Address = 0x34;
    private const int Axp2101Identity = 0x4A;
    private const byte Identity = 0x03;
    private const byte Outputs = 0x12;
    private const byte ProcessorVoltage = 0x26;
    private const byte BacklightVoltage = 0x27;
    private const byte PeripheralVoltage = 0x28;
    private const byte SupplyPath = 0x30;
    private const byte SpeakerLineMode = 0x93;
    private const byte SpeakerLineLevel = 0x94;
    private const byte ResetLineMode = 0x95;
    private const byte ResetLineLevel = 0x96;

    // Bits of the outputs.
    private const int Backlight = 0x02;
    private const int ScreenAndCard = 0x04;
    private const int Vibrator = 0x08;
    private const int DrainMilliseconds = 200;

    public static void SwitchOn()
    {
        Configuration.SetPinFunction(Pins.PowerChipData, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(Pins.PowerChipClock, DeviceFunction.I2C1_CLOCK);
        using var chip = new I2cDevice(new I2cConnectionSettings(1, Address));
        if (Get(chip, Identity) == Axp2101Identity)
        {
            throw new NotSupportedException("This is a Core2 v1.1, whose power chip has other registers.");
        }

        // No limit on the supply's current. Converters count 25 mV from 700 mV, and the regulator 100 mV from 1,800 mV.
        Set(chip, SupplyPath, 0xFB, 0x02);
        Set(chip, ProcessorVoltage, 0x7F, (3350 - 700) / 25);
        Set(chip, BacklightVoltage, 0x7F, (3000 - 700) / 25);
        Set(chip, PeripheralVoltage, 0xF0, ((3300 - 1800) / 100) << 4);

        // A watchdog's reset does not reach this chip, and only a loss of power frees a card that is stuck.
        Set(chip, Outputs, Backlight | ScreenAndCard | Vibrator, 0);
        Thread.Sleep(DrainMilliseconds);
        Set(chip, Outputs, Backlight | ScreenAndCard, Backlight | ScreenAndCard);

        // Both lines are open-drain outputs.
        Set(chip, SpeakerLineMode, 0x07, 0x00);
        Set(chip, SpeakerLineLevel, 0x04, 0x04);
        Set(chip, ResetLineMode, 0x8D, 0x84);
        Set(chip, ResetLineLevel, 0x02, 0x00);
        Thread.Sleep(100);
        Set(chip, ResetLineLevel, 0x02, 0x02);
        Thread.Sleep(100);
    }

    private static void Set(I2cDevice chip, byte register, int mask, int bits) =>
        chip.Write(new byte[] { register, (byte)((Get(chip, register) & ~mask) | bits) });

    private static int Get(I2cDevice chip, byte register)
    {
        byte[] value = new byte[1];
        if (chip.WriteRead(new byte[] { register }, value).Status != I2cTransferStatus.FullTransfer)
        {
            // Writing on a guess could switch off the processor's own supply.
            throw new InvalidOperationException("The AXP192 does not answer.");
        }

        return value[0];
    }
}
