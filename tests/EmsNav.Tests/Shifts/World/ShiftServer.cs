using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Shifts.Judging;

namespace EmsNav.Tests.Shifts.World;

/// <summary>The real server, which a dispatcher reaches over HTTP and its keeper kills, backs up and restores.</summary>
internal sealed class ShiftServer : IDisposable
{
    private readonly Journal _journal;
    private readonly HttpClient _client = new();
    private readonly List<string> _backups = [];
    private int _copies;
    private long _downUntilMs;

    public ShiftServer(Journal journal)
    {
        _journal = journal;
        string token = Fleet.Write(db => db.IssueToken("cad", isReadOnly: false, 0));
        _client.DefaultRequestHeaders.Authorization = new("Bearer", token);
    }

    public TestFleet Fleet { get; } = Adapter.StartFleet(ShiftTown.Graph);
    public bool IsDown => _journal.NowMs < _downUntilMs;

    /// <summary>When it was last restored, or null.</summary>
    public long? RestoredMs { get; private set; }

    public byte[] Enroll(string callSign) => Fleet.Write(db => db.Enroll(callSign, null, Fleet.NowMs)).Key;

    /// <summary>Brings its clock up to the shift's, which may end some holds.</summary>
    public void Tick()
    {
        Fleet.NowMs = TestFleet.StartMs + _journal.NowMs;
        Adapter.Settle(Fleet);
    }

    public Task<UnitReply> Deliver(byte[] request) => Adapter.Deliver(Fleet, request);

    public JsonElement Get(string path) => Call(HttpMethod.Get, path, null);

    public JsonElement Post(string path, object body = null) => Call(HttpMethod.Post, path, body);

    public JsonElement Patch(string path, object body) => Call(HttpMethod.Patch, path, body);

    public JsonElement Put(string path, object body) => Call(HttpMethod.Put, path, body);

    public void BackUp()
    {
        _backups.Add(Fleet.Folder.PathOf($"copy-{++_copies}"));
        Backup.Write(Fleet.Get<FleetDatabase>(), _backups[^1]);
        _journal.Note(null, $"backup {_backups.Count}", "backups");
    }

    /// <summary>
    /// Leaves what a kill would: the files as they stood while it ran, write-ahead log and all, and no answer to held requests.
    /// </summary>
    public void Kill(int downMs)
    {
        string files = Fleet.Folder.PathOf($"copy-{++_copies}");
        Copy(Fleet.DataFolder, files);
        _journal.Note(null, $"server killed for {downMs / 1000} s", "server kills");
        StartFrom(files, downMs);
    }

    /// <summary>Puts one of the last few backups in the data folder's place.</summary>
    public void Restore(Random random, int downMs)
    {
        int index = Math.Max(0, _backups.Count - 1 - random.Next(3));
        _journal.Note(null, $"backup {index + 1} restored, taking {downMs / 1000} s", "restores");
        RestoredMs = _journal.NowMs;
        StartFrom(_backups[index], downMs);
    }

    public void Dispose()
    {
        _client.Dispose();
        Fleet.Dispose();
    }

    private static void Copy(string from, string to)
    {
        foreach (string path in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(to, Path.GetRelativePath(from, path));
            Directory.CreateDirectory(Path.GetDirectoryName(target));

            // A lock file is empty, and cannot be opened while it is held.
            File.WriteAllBytes(target, new FileInfo(path).Length == 0 ? [] : File.ReadAllBytes(path));
        }
    }

    private void StartFrom(string files, int downMs)
    {
        _downUntilMs = _journal.NowMs + downMs;
        Adapter.Restart(Fleet, () =>
        {
            Directory.Delete(Fleet.DataFolder, recursive: true);
            Copy(files, Fleet.DataFolder);
        });
    }

    private JsonElement Call(HttpMethod method, string path, object body)
    {
        using var request = new HttpRequestMessage(method, $"{Fleet.Url}/api/v1/{path}");
        request.Content = body is null ? null : JsonContent.Create(body);
        using HttpResponseMessage response = _client.Send(request);
        if (response.StatusCode == HttpStatusCode.TooManyRequests)
        {
            // The API's allowance runs on real time, which the shift outpaces.
            Thread.Sleep(250);
            return Call(method, path, body);
        }

        using var reader = new StreamReader(response.Content.ReadAsStream());
        string text = reader.ReadToEnd();
        Adapter.Settle(Fleet);
        return !response.IsSuccessStatusCode ? throw new InvalidOperationException($"{method} {path} was refused: {text}")
            : text == "" ? default
            : JsonElement.Parse(text);
    }
}
