using System.Security.Cryptography;
using HpcDg.Messages;
using HpcDg.Ranks;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

/// <summary>A test with a run folder of its own.</summary>
public abstract class FolderTest : IDisposable
{
    private protected TemporaryFolder Scratch { get; } = new();

    private protected KnownRun Fresh => new(Scratch.File("out"));

    private protected KnownRun Latest => Fresh with { Restart = "latest" };

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string Result(string relative) => Scratch.File($"out/{relative}");

    private protected string Checkpoint(int step) => Result($"checkpoints/step-{step:D10}.h5");

    /// <summary>The name and hash of every file in a folder.</summary>
    private protected static string[] Contents(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order().Select(file =>
        {
            byte[] bytes = new FileInfo(file).Length > 0 ? File.ReadAllBytes(file) : []; // a held lock, which is empty, cannot be opened
            return $"{Path.GetRelativePath(folder, file)} {Convert.ToHexString(SHA256.HashData(bytes))}";
        }),
    ];

    private protected string[] Unbroken(KnownRun run)
    {
        (run with { Folder = Scratch.File("unbroken"), Restart = null, Killed = false }).Go();
        return Contents(Scratch.File("unbroken"));
    }

    /// <summary>The message with which a run is refused, having changed nothing.</summary>
    private protected string Refusal(KnownRun run)
    {
        string[] before = Contents(Scratch.Root);
        string message = Assert.Throws<InputException>(() => run.Go()).Message;
        Assert.Equal(before, Contents(Scratch.Root));
        Assert.DoesNotContain('\n', message);
        return message;
    }

    private protected static void Python(string script, params string[] arguments) =>
        Command.Run("/usr/bin/python3", [Repository.File($"tests/HpcDg.Tests/Output/{script}"), .. arguments]).Expect(0);
}
