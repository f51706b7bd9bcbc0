using System.Text.Json;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Graphs;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Uplink;

namespace EmsNav.Peripherals.Cards;

/// <summary>Lays out a card, new or used, for a unit to boot from.</summary>
public sealed class CardPreparation(string folder)
{
    public const string DeploymentFile = "deploy.json";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    /// <summary>The files that may hold a patient's details or place, which are overwritten before they are deleted.</summary>
    private static readonly string[] JobFiles =
        [CardFiles.Jobs, CardFiles.JobTextA, CardFiles.JobTextB, CardFiles.FirstOrders, CardFiles.FirstTrip];

    /// <summary>What a unit remembers of its graphs, its server and its crew. None of it outlasts a preparation.</summary>
    private static readonly string[] StateFiles =
        [CardFiles.SpareSettings, CardFiles.Slots, CardFiles.GraphB, CardFiles.Orders, CardFiles.Hospitals, CardFiles.FirstStatus,
            .. JobFiles];

    private readonly FolderCard _card = new(folder);

    /// <summary>The settings now on the card, or the defaults.</summary>
    public UnitSettings Settings => UnitSettings.Load(_card, CardFiles.Settings);

    /// <summary>Records on the card that no server has acknowledged.</summary>
    public int UnsentRecords
    {
        get
        {
            var queue = new CardQueue(_card, new DesktopDigests(), CardQueue.DefaultGroups);
            return queue.Open() ? queue.Count
                : !queue.IsNewer ? 0
                : throw new InputException(
                    $"{PathOf(CardFiles.Queue)} was written by a newer EmsNav. Use that one, or give --discard-unsent.");
        }
    }

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(folder, name));

    public void DiscardRecords() => _card.Delete(CardFiles.Queue);

    /// <summary>
    /// Writes a checked graph, and any new settings and root certificate. Unsent records stay. The card is changed only once
    /// all of it has been written, so a full card or a stop leaves it as it was.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="writeSettings">Null keeps the card's.</param>
    /// <param name="root">Null keeps the card's.</param>
    /// <param name="words">The file of shown words. Null keeps the card's, and an empty one removes it.</param>
    /// <param name="voice">The voice file, likewise.</param>
    public void Write(GraphFile graph, Action<Stream>? writeSettings, byte[]? root, byte[]? words = null, byte[]? voice = null)
    {
        (string Name, byte[]? Bytes)[] wording = [(CardFiles.Words, words), (CardFiles.Voice, voice)];
        string[] removed = [.. StateFiles, .. wording.Where(file => file.Bytes is []).Select(file => file.Name)];
        List<(string Name, Action<Stream>? Write)> content =
        [
            (CardFiles.Settings, writeSettings),
            (CardFiles.RootCertificate, WriterOf(root)),
            (CardFiles.GraphA, file => file.Write(graph.Bytes)),
            .. wording.Where(file => file.Bytes is not []).Select(file => (file.Name, WriterOf(file.Bytes))),
        ];

        // An entry with no source tells nanoff to delete the file.
        object[] files =
        [
            .. content.Where(file => file.Write is not null || File.Exists(PathOf(file.Name)))
                .Select(file => new { DestinationFilePath = $"D:\\{file.Name}", SourceFilePath = PathOf(file.Name) }),
            .. removed.Select(name => new { DestinationFilePath = $"D:\\{name}" }),
        ];
        content.Add((DeploymentFile, file => JsonSerializer.Serialize(file, new { files }, Indented)));
        content.Add((CardFiles.Queue, QueueWriter()));
        List<AtomicFile> staged = [];
        try
        {
            foreach ((string name, Action<Stream>? write) in content.Where(file => file.Write is not null))
            {
                staged.Add(AtomicFile.Stage(PathOf(name), write!));
            }

            CleanupScope.Together(() =>
            {
                staged.ForEach(file => file.Commit());
                Array.ForEach(JobFiles, name => Shredder.Erase(_card, name));
                Array.ForEach(removed, _card.Delete);
            });
        }
        finally
        {
            staged.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Gives any black box its room, so that the unit's writes never touch the FAT. What it holds is kept.</summary>
    public void ReserveBlackBox()
    {
        long bytes = (long)Settings.BlackBoxMegabytes * BlockRing.BlocksInMegabyte * BlockRing.BlockBytes;
        if (bytes > 0 && _card.Read(CardFiles.BlackBox, bytes - 1, new byte[1], 1) == 0)
        {
            _card.Write(CardFiles.BlackBox, bytes - 1, [0], 1);
        }
    }

    private static Action<Stream>? WriterOf(byte[]? bytes) => bytes is null ? null : file => file.Write(bytes);

    /// <summary>
    /// With its room taken now, the queue goes on working on a full card, and its writes never touch the FAT. Null if it has it.
    /// </summary>
    private Action<Stream>? QueueWriter()
    {
        byte[] queue = new byte[CardQueue.DefaultGroups * CardQueue.GroupBytes];
        return _card.Read(CardFiles.Queue, 0, queue, queue.Length) == queue.Length ? null : file => file.Write(queue);
    }
}
