using System.Net.ServerSentEvents;
using System.Text.Json;

namespace EmsNav.Tests.Fleet.Events;

/// <summary>Reads the server's events with .NET's own parser, as another system would.</summary>
internal sealed class EventClient : IDisposable
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(1));
    private HttpResponseMessage _response;
    private IAsyncEnumerator<SseItem<string>> _items;

    /// <summary>The first event: <c>ready</c> or <c>reset</c>.</summary>
    public JsonElement Greeting { get; private set; }
    public string LastId { get; private set; }

    public static async Task<EventClient> OpenAsync(TestDispatch api, string lastId = null, string query = "")
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{api.Fleet.Url}/api/v1/events{query}");
        if (lastId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastId);
        }

        HttpResponseMessage response = await api.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var client = new EventClient { _response = response };
        Assert.Equal("text/event-stream", client._response.Content.Headers.ContentType.MediaType);
        client._items = SseParser.Create(await client._response.Content.ReadAsStreamAsync())
            .EnumerateAsync(client._patience.Token).GetAsyncEnumerator();
        client.Greeting = (await client.NextAsync()).Value;
        return client;
    }

    /// <summary>Such as "incident raised".</summary>
    public static string NameOf(JsonElement sent) => $"{sent.GetProperty("type")} {sent.GetProperty("change")}";

    /// <summary>Null when the server ends the stream.</summary>
    public async Task<JsonElement?> NextAsync()
    {
        if (!await _items.MoveNextAsync())
        {
            return null;
        }

        var sent = JsonElement.Parse(_items.Current.Data);
        Assert.Equal(_items.Current.EventType, sent.GetProperty("type").GetString());
        LastId = string.IsNullOrEmpty(_items.Current.EventId) ? LastId : _items.Current.EventId;
        return sent.GetProperty("type").ValueEquals("heartbeat") ? await NextAsync() : sent;
    }

    /// <summary>The events up to the next of a name, with that one.</summary>
    public async Task<List<JsonElement>> UntilAsync(string name)
    {
        List<JsonElement> events = [];
        while (events is [] || NameOf(events[^1]) != name)
        {
            events.Add(await NextAsync() ?? throw new InvalidOperationException($"The stream ended before '{name}'."));
        }

        return events;
    }

    public void Dispose()
    {
        _response.Dispose();
        _patience.Dispose();
    }
}
