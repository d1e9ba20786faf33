using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Ranks;

namespace HpcDg.Tests.Output;

public class RunFolderTests : FolderTest
{
    static readonly SingleRank Alone = new();

    [Fact]
    public void The_same_case_may_run_again_once_it_has_finished()
    {
        (Fresh with { Killed = true }).Go();
        Assert.Contains("--restart latest", Refusal(Fresh));
        Scratch.Write("out/summary.json", """{ "status": "stopped" }""");
        Assert.Contains("unfinished", Refusal(Fresh));
        Latest.Go();
        (Fresh with { End = 4 }).Go();
        Assert.Equal(Unbroken(Fresh with { End = 4 }), Contents(Fresh.Folder));
    }

    [Fact]
    public void Another_case_s_results_are_refused_even_by_a_restart_that_finds_no_checkpoint()
    {
        (Fresh with { End = 2, Killed = true }).Go();
        Assert.Contains("another case's results (space.order was 3", Refusal(Fresh with { Identity = [] }));
        Assert.Contains("another case's results (the mesh", Refusal(Latest with { Solution = ranks => new(ranks, bed: 6) }));
        File.Delete(Result("hpcdg-case.json"));
        Assert.Contains("another case's results", Refusal(Fresh));
    }

    [Fact]
    public void Overwriting_removes_only_what_a_run_writes()
    {
        string[] others =
            ["notes.txt", "fields/fields-1.hdf", "fields/view.pvsm", "checkpoints/spun-up.h5", "checkpoints/step--000000001.h5"];
        Array.ForEach(others, name => Scratch.Write($"out/{name}", name));
        Fresh.Go();
        KnownRun other = Fresh with { Identity = [], End = 1, Overwrite = true };
        other.Go();
        Assert.All(others, name => Assert.Equal(name, File.ReadAllText(Result(name))));
        Array.ForEach(others, name => File.Delete(Result(name)));
        Assert.Equal(Unbroken(other), Contents(Fresh.Folder));
    }

    [Fact]
    public void Nothing_is_touched_before_the_run_begins()
    {
        Fresh.Open(new(Alone), Alone).Dispose();
        Assert.Empty(Directory.GetFileSystemEntries(Scratch.Root));

        Fresh.Go();
        string[] before = Contents(Fresh.Folder);
        (Fresh with { Overwrite = true }).Open(new(Alone), Alone).Dispose();
        (Fresh with { Restart = Checkpoint(6) }).Open(new(Alone), Alone).Dispose();
        Assert.Equal(before, Contents(Fresh.Folder));
    }

    [Fact]
    public void A_folder_in_use_is_refused_whichever_run_looked_first()
    {
        using RunFolder slow = Fresh.Open(new(Alone), Alone);
        using (RunFolder quick = Fresh.Open(new(Alone), Alone))
        {
            quick.Begin();
            Assert.Contains("in use", Refusal(Fresh with { Overwrite = true }));
        }
        Assert.Contains("in use", Assert.Throws<InputException>(slow.Begin).Message);
        Assert.Null(Fresh.Go());
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_bad_input()
    {
        string file = Scratch.Write("file", "");
        Assert.Contains("not a folder", Refusal(new(file)));
        Assert.Contains("not a folder", Refusal(new($"{file}/out")));
        Assert.Contains("cannot be written", Refusal(new(Scratch.File(new string('x', 300)))));
    }

    [Theory]
    [InlineData("fields/fields-000004.hdf")]
    [InlineData("fields/fields.hdf.series")]
    [InlineData("fields.nc")]
    [InlineData("checkpoints/step-0000000008.h5")]
    [InlineData("summary.json")]
    public void A_full_disk_ends_the_run_and_spoils_nothing(string name)
    {
        (Fresh with { End = 7, Killed = true }).Go();
        using (RunFolder folder = Latest.Open(new(Alone), Alone))
        {
            folder.Begin();
            File.CreateSymbolicLink(Result(name + ".partial"), "/dev/full");
            Assert.Matches("^Cannot write .*: No space left on device", Assert.Throws<RunFailedException>(() =>
            {
                folder.WriteFields(0.8);
                if (name != "summary.json") folder.WriteCheckpoint(KnownRun.Clock(8));
                folder.WriteSummary("{}");
            }).Message);
            Assert.Empty(Directory.GetFiles(Fresh.Folder, "*.partial", SearchOption.AllDirectories));
        }
        Latest.Go();
        Assert.Equal(Unbroken(Fresh), Contents(Fresh.Folder));
    }
}
