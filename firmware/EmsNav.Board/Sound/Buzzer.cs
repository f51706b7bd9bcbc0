using System.Device.Pwm;
using System.Threading;
using EmsNav.Unit.Hardware;
using nanoFramework.Hardware.Esp32;

namespace EmsNav.Board.Sound;

/// <summary>A square wave to the sounder, timed by a thread of its own.</summary>
internal sealed class Buzzer : IBuzzer
{
    private readonly AutoResetEvent _hasTune = new(false);
    private readonly PwmChannel _wave;
    private short[] _notes = [];

    public Buzzer()
    {
        Configuration.SetPinFunction(Pins.Sounder, DeviceFunction.PWM1);
        _wave = PwmChannel.CreateFromPin(Pins.Sounder, 1000, 0.5);
        new Thread(Run) { Priority = ThreadPriority.AboveNormal }.Start();
    }

    public void Play(short[] notes)
    {
        _notes = notes;
        _hasTune.Set();
    }

    private void Run()
    {
        for (bool isInterrupted = false; isInterrupted || _hasTune.WaitOne();)
        {
            short[] notes = _notes;
            isInterrupted = false;
            for (int i = 0; i < notes.Length && !isInterrupted; i += 2)
            {
                if (notes[i] > 0)
                {
                    _wave.Frequency = notes[i];
                    _wave.Start();
                }

                isInterrupted = _hasTune.WaitOne(notes[i + 1], false);
                _wave.Stop();
            }
        }
    }
}
