using System;
using System.IO;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;

namespace EmsNav.Board.Cards;

/// <summary>Keeps a spare of the settings, and puts it back if their file is found empty.</summary>
/// <remarks>
/// No managed code can stop the driver from emptying a file when the card fails at one moment of an opening. The server can
/// send a job or a graph again, but only to a unit that still has its key.
/// </remarks>
internal sealed class SparedCard(Card card) : ICard
{
    public int Read(string name, long offset, byte[] buffer, int count)
    {
        int read = card.Read(name, offset, buffer, count);
        if (name != CardFiles.Settings || offset != 0 || count < UnitSettings.MaxFileBytes)
        {
            return read;
        }

        if (read > 0)
        {
            Keep(buffer, read);
        }
        else if (IsEmpty(name))
        {
            read = card.Read(CardFiles.SpareSettings, 0, buffer, count);
            card.Write(name, 0, buffer, read);
        }

        return read;
    }

    public void Write(string name, long offset, byte[] buffer, int count) => card.Write(name, offset, buffer, count);

    public void Delete(string name) => card.Delete(name);

    public IGraphSource? OpenGraph(string name) => card.OpenGraph(name);

    /// <summary>A file that is absent is not empty: whoever deletes the settings means them to go.</summary>
    private bool IsEmpty(string name)
    {
        using Stream? file = card.OpenToRead(name);
        return file != null && file.Length == 0;
    }

    private void Keep(byte[] settings, int count)
    {
        try
        {
            byte[] spare = new byte[count + 1];
            bool isSame = card.Read(CardFiles.SpareSettings, 0, spare, spare.Length) == count
                && Convert.ToBase64String(spare, 0, count) == Convert.ToBase64String(settings, 0, count);
            if (!isSame)
            {
                card.Delete(CardFiles.SpareSettings);
                card.Write(CardFiles.SpareSettings, 0, settings, count);
            }
        }
        catch (Exception)
        {
            // A full card must not keep the unit from its settings.
        }
    }
}
