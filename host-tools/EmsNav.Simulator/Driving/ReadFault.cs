namespace EmsNav.Simulator.Driving;

/// <summary>How a read of a <see cref="MemoryCard"/> goes wrong.</summary>
public enum ReadFault
{
    None,
    Throws,

    /// <summary>The card says that there is no such file, as the board's driver does for any failure to look one up.</summary>
    SaysAbsent,

    /// <summary>The file is emptied for good, as by the board's driver if the card fails at one moment of an opening.</summary>
    Empties,
}
