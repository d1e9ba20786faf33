using CsCheck;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Ranks;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

public class RestartTests : FolderTest
{
    [Fact]
    public void A_run_killed_again_and_again_in_the_middle_of_its_writes_ends_like_an_unbroken_one()
    {
        foreach (int end in new[] { 2, 5, 6, 8 })
        {
            (Latest with { End = end, Killed = true }).Go();
            File.AppendAllText(Result("stations.csv"), "0.");
            File.WriteAllText(Result("fields/fields-000009.hdf"), "cut short");
            File.WriteAllText(Result("fields/fields-000010.hdf.partial"), "cut short");
            File.WriteAllText(Checkpoint(11) + ".partial", "cut short");
            File.WriteAllText(Result("fields.nc.partial"), "cut short");
            File.Delete(Result("fields/fields.hdf.series"));
        }
        Assert.Equal(6, Latest.Go().Steps);
        Assert.Equal(Unbroken(Fresh), Contents(Fresh.Folder));
    }

    [Fact]
    public void The_newest_three_checkpoints_are_kept_and_the_clock_comes_back_bit_for_bit()
    {
        Fresh.Go();
        Assert.Equal([Checkpoint(6), Checkpoint(9), Checkpoint(12)], Directory.GetFiles(Result("checkpoints")).Order());
        RunClock clock = Latest.Go(), written = KnownRun.Clock(12);
        Assert.Equal((written.Time, written.Steps, 3), (clock.Time, clock.Steps, clock.Carried.Count));
        Assert.All(written.Carried, pair =>
            Assert.Equal(BitConverter.GetBytes(pair.Value), BitConverter.GetBytes(clock.Carried[pair.Key])));
    }

    [Fact]
    public void A_restart_from_an_earlier_checkpoint_drops_what_came_later_and_the_summary()
    {
        Fresh.Go();
        (Fresh with { Restart = Checkpoint(6), End = 7, Killed = true }).Go();
        Assert.Equal([Checkpoint(6)], Directory.GetFiles(Result("checkpoints")));
        Assert.Equal(4, Directory.GetFiles(Result("fields"), "*.hdf").Length);
        Assert.Equal(1 + 8, File.ReadAllLines(Result("stations.csv")).Length);
        Assert.Contains("unfinished", Refusal(Fresh));
    }

    [Fact]
    public void A_restart_into_an_empty_folder_begins_at_its_time_and_into_another_case_s_is_refused()
    {
        Fresh.Go();
        KnownRun branch = Fresh with { Folder = Scratch.File("branch"), Restart = Checkpoint(9) };
        branch.Go();
        string[] rows = File.ReadAllLines(Result("stations.csv"));
        Assert.Equal([rows[0], .. rows[10..]], File.ReadAllLines(Scratch.File("branch/stations.csv")));

        string[] branched = Contents(branch.Folder);
        (branch with { Restart = null, Overwrite = true, Identity = [] }).Go();
        Assert.Contains("another case's results", Refusal(branch));
        (branch with { Overwrite = true }).Go();
        Assert.Equal(branched, Contents(branch.Folder));
    }

    [Fact]
    public void A_checkpoint_copied_alone_into_a_folder_is_continued_and_survives_an_overwrite()
    {
        Fresh.Go();
        string copy = Scratch.Write("copy/checkpoints/step-0000000009.h5", "");
        File.Copy(Checkpoint(9), copy, overwrite: true);
        KnownRun there = Latest with { Folder = Scratch.File("copy"), End = 10, Killed = true };
        Assert.Equal(9, there.Go().Steps);

        (there with { Restart = null, Overwrite = true, Identity = [], End = 1 }).Go();
        File.Copy(Checkpoint(9), copy);
        Assert.Contains("another case's results", Refusal(there));
        var ranks = new SingleRank();
        using RunFolder folder = (there with { Overwrite = true }).Open(new(ranks), ranks);
        folder.Begin();
        Assert.True(File.Exists(copy));
    }

    [Fact]
    public void A_change_of_case_or_mesh_is_named()
    {
        Fresh.Go();
        Assert.Contains(
            "space.order was 3 and is now 2; water.linear was not given and is now true; water.gravity was 9.81 and is now not given",
            Refusal(Latest with { Identity = new() { ["space.order"] = "2", ["water.linear"] = "true" }, Overwrite = true }));
        Assert.Contains("the mesh had 12 elements and now has 9", Refusal(Latest with { Solution = ranks => new(ranks, elements: 9) }));
        Assert.Contains("the mesh has other corners, depths", Refusal(Latest with { Solution = ranks => new(ranks, bed: 5.000001) }));
        Assert.Contains("are now [eta, dye, u]", Refusal(Latest with { Solution = ranks => new(ranks) { Fields = ["eta", "dye", "u"] } }));
        Assert.Contains("unknowns", Refusal(Latest with { Solution = ranks => new(ranks, degrees: 3) }));
    }

    [Fact]
    public void A_damaged_newest_checkpoint_is_noted_and_the_one_before_it_used()
    {
        Fresh.Go();
        File.WriteAllBytes(Checkpoint(12), File.ReadAllBytes(Checkpoint(12))[..^100]);
        Assert.Contains("truncated", Refusal(Fresh with { Restart = Checkpoint(12) }));

        KnownRun restart = Latest;
        Assert.Equal(9, restart.Go().Steps);
        Assert.Matches("12.h5 is damaged .* Using step-0+9.h5", Assert.Single(restart.Notes));
        Assert.Equal(Unbroken(Fresh), Contents(Fresh.Folder));
    }

    [Fact]
    public void No_usable_checkpoint_is_an_error_and_not_a_fresh_start()
    {
        (Fresh with { End = 3 }).Go();
        File.WriteAllText(Checkpoint(3), "");
        Assert.Contains("no checkpoint is usable", Refusal(Latest));
        Assert.Contains("no such file", Refusal(Fresh with { Restart = Checkpoint(4) }));
        Assert.Contains("not a checkpoint", Refusal(Fresh with { Restart = Result("fields/fields-000000.hdf") }));
        Assert.Contains("not a checkpoint", Refusal(Fresh with { Restart = Result("stations.csv") }));
    }

    [Fact]
    public void A_newer_format_is_refused_and_not_taken_for_damage()
    {
        Fresh.Go();
        const string Edit = "import h5py, sys; h5py.File(sys.argv[1], 'r+').attrs['version'] = 2";
        Command.Run("/usr/bin/python3", "-c", Edit, Checkpoint(12)).Expect(0);
        Assert.Contains("format version 2", Refusal(Latest));
    }

    [Fact]
    public void A_flipped_bit_anywhere_in_a_checkpoint_is_either_found_or_harmless()
    {
        Fresh.Go();
        byte[] whole = File.ReadAllBytes(Checkpoint(12));
        KnownRun restart = Fresh with { Folder = Scratch.File("unused"), Restart = Scratch.File("flipped.h5") };
        var ranks = new SingleRank();
        Station[] inEveryElement = [.. Enumerable.Range(0, 24).Select(k => KnownRun.At("", (k + 0.5) / 3, 0.5))];
        string Loaded(byte[] bytes)
        {
            File.WriteAllBytes(restart.Restart, bytes);
            var solution = new KnownSolution(ranks);
            using RunFolder folder = restart.Open(solution, ranks);
            double[] sums = StationSet.Locate(inEveryElement, solution, ranks).Sample();
            return $"{folder.Resumed.Time} {folder.Resumed.Steps} {string.Join(' ', folder.Resumed.Carried)} {string.Join(' ', sums)}";
        }

        string expected = Loaded(whole);
        Gen.Int[0, 8 * whole.Length - 1].Check(300, bit =>
        {
            byte[] bytes = [.. whole];
            bytes[bit / 8] ^= (byte)(1 << bit % 8);
            try
            {
                Assert.Equal(expected, Loaded(bytes));
            }
            catch (InputException error)
            {
                Assert.Contains("damaged", error.Message);
            }
        });
    }
}
