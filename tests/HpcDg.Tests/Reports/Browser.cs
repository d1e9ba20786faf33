using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Reports;

/// <summary>One tab of the Chromium on the PATH, driven through its DevTools protocol.</summary>
public sealed class Browser : IDisposable
{
    readonly TemporaryFolder profile = new();
    readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(10));
    readonly ClientWebSocket socket = new();
    readonly Process process;
    readonly string session;
    int calls;

    public Browser()
    {
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", $"--user-data-dir={profile.Root}", "--remote-debugging-port=0", "about:blank",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
        ];
        process = Process.Start(new ProcessStartInfo("chromium", arguments) { RedirectStandardError = true });
        string line;
        do line = process.StandardError.ReadLine() ?? throw new InvalidOperationException("Chromium ended at its start.");
        while (!line.StartsWith("DevTools listening on ", StringComparison.Ordinal));
        _ = process.StandardError.ReadToEndAsync();
        socket.Options.Proxy = null;
        socket.ConnectAsync(new(line.Split(' ')[^1]), patience.Token).Wait();
        string tab = (string)Call("Target.createTarget", new { url = "about:blank" })["targetId"];
        session = (string)Call("Target.attachToTarget", new { targetId = tab, flatten = true })["sessionId"];
        foreach (string domain in (string[])["Runtime", "Log", "Network", "Page"]) Call($"{domain}.enable", new { });
    }

    /// <summary>Exceptions, and whatever else has reached the console, since the page was opened.</summary>
    public List<string> Complaints { get; } = [];

    public List<string> Requests { get; } = [];

    /// <summary>Returns when the report has drawn itself, or has complained.</summary>
    public void Open(string file)
    {
        Complaints.Clear();
        Requests.Clear();
        string url = new Uri(file).AbsoluteUri;
        Call("Page.navigate", new { url });
        while (Complaints.Count == 0 && !(bool)Evaluate($"location.href === '{url}' && document.querySelector('footer') !== null")) Thread.Sleep(50);
    }

    public JsonNode Evaluate(string expression)
    {
        JsonNode answer = Call("Runtime.evaluate", new { expression, awaitPromise = true, returnByValue = true });
        Assert.True(answer["exceptionDetails"] is null, $"{answer}");
        return answer["result"]["value"];
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        foreach (IDisposable part in (IDisposable[])[socket, process, patience, profile]) part.Dispose();
    }

    JsonNode Call(string method, object arguments)
    {
        var call = new JsonObject { ["id"] = ++calls, ["method"] = method, ["params"] = JsonSerializer.SerializeToNode(arguments) };
        if (session is not null) call["sessionId"] = session;
        socket.SendAsync(Encoding.UTF8.GetBytes(call.ToJsonString()), WebSocketMessageType.Text, endOfMessage: true, patience.Token).Wait();
        for (JsonNode message = Receive(); ; message = Receive())
        {
            if ((int?)message["id"] == calls) return message["result"] ?? throw new InvalidOperationException($"{message}");
            string kind = (string)message["method"];
            if (kind is "Runtime.exceptionThrown" or "Runtime.consoleAPICalled" or "Log.entryAdded") Complaints.Add($"{message["params"]}");
            if (kind is "Network.requestWillBeSent") Requests.Add((string)message["params"]["request"]["url"]);
        }
    }

    JsonNode Receive()
    {
        using var message = new MemoryStream();
        for ((var buffer, bool isWhole) = (new byte[1 << 16], false); !isWhole;)
        {
            WebSocketReceiveResult part = socket.ReceiveAsync(buffer, patience.Token).Result;
            message.Write(buffer, 0, part.Count);
            isWhole = part.EndOfMessage;
        }
        return JsonNode.Parse(message.ToArray());
    }
}
