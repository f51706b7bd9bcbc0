using System.Text.Json;
using EmsNav.Compiler.Files;
using EmsNav.Compiler.Graphs;
using EmsNav.Unit.Link;
using EmsNav.Unit.Settings;

namespace EmsNav.Simulator.Link;

/// <summary>Lays out a card, new or used, for a unit to boot from.</summary>
internal sealed class CardPreparation(string folder)
{
    public const string DeploymentFile = "deploy.json";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    /// <summary>What a unit remembers of its graphs, its server and its crew. None of it outlasts a preparation.</summary>
    private static readonly string[] StateFiles =
        [CardFiles.Slots, CardFiles.GraphB, CardFiles.Orders, CardFiles.Status, CardFiles.Trip];

    private readonly FolderCard _card = new(folder);

    /// <summary>The settings now on the card, or the defaults.</summary>
    public UnitSettings Settings => UnitSettings.Load(_card, CardFiles.Settings);

    /// <summary>Records on the card that no server has acknowledged.</summary>
    public int UnsentRecords
    {
        get
        {
            var queue = new CardQueue(_card, new DesktopDigests(), CardQueue.DefaultGroups);
            return queue.Open() ? queue.Count : 0;
        }
    }

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(folder, name));

    public void DiscardRecords() => _card.Delete(CardFiles.Queue);

    /// <summary>Writes a checked graph and all else but the settings. Unsent records stay.</summary>
    public void Write(GraphFile graph)
    {
        AtomicFile.Write(PathOf(CardFiles.GraphA), file => file.Write(graph.Bytes));
        Array.ForEach(StateFiles, _card.Delete);
        ReserveQueue();

        // An entry with no source tells nanoff to delete the file.
        object[] files =
        [
            .. ((string[])[CardFiles.Settings, CardFiles.RootCertificate, CardFiles.GraphA])
                .Where(name => File.Exists(PathOf(name)))
                .Select(name => new { DestinationFilePath = $"D:\\{name}", SourceFilePath = PathOf(name) }),
            .. StateFiles.Select(name => new { DestinationFilePath = $"D:\\{name}" }),
        ];
        AtomicFile.Write(PathOf(DeploymentFile), file => JsonSerializer.Serialize(file, new { files }, Indented));
    }

    /// <summary>With its room taken now, the queue goes on working on a full card, and its writes never touch the FAT.</summary>
    private void ReserveQueue()
    {
        using var file = new FileStream(PathOf(CardFiles.Queue), FileMode.Append, FileAccess.Write);
        file.Write(new byte[Math.Max(0, (CardQueue.DefaultGroups * CardQueue.GroupBytes) - file.Length)]);
        file.Flush(flushToDisk: true);
    }
}
