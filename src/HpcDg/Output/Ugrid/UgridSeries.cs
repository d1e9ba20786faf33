using HpcDg.Messages;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Output.Ugrid;

/// <summary>
/// The file that holds the fields at all times. A kill while HDF5 updates its indices would spoil it, so it has none to update: each variable
/// has room for the times to come, as a hole in the file. A frame is written into that room, and counts once the times have been lengthened.
/// </summary>
internal sealed class UgridSeries(string path, Func<UgridFile> format, Schedule schedule, Communicator ranks)
{
    /// <summary>A file has room for the whole run or for so many bytes, and moves into one so many times larger whenever it is full.</summary>
    const long FirstBytes = 1 << 28, Growth = 8;

    List<double> times = [];
    long[] offsets = [];

    /// <summary>For how many times the file has room; 0 if there is none, or its header is out of date.</summary>
    int room;

    int? planned;

    public string Path => path;

    /// <summary>Collective. Finds what the file holds up to the time of a restart, and throws if it cannot be continued. Changes nothing.</summary>
    public void Check(double until, bool isContinued)
    {
        UgridFile? file = isContinued ? format() : null;
        ranks.Together(() =>
        {
            try
            {
                if (ranks.IsRoot && File.Exists(path)) Read(until, file);
            }
            catch (InvalidDataException damage)
            {
                throw new InputException(new SourceLine(path), $"the restart cannot continue this file ({damage.Message}). Move it away.");
            }
        });
        (times, offsets, room) = ([.. ranks.Broadcast(times.ToArray())], ranks.Broadcast(offsets), ranks.Broadcast([room])[0]);
    }

    /// <summary>On the root. Drops all times that <see cref="Check"/> has not kept.</summary>
    public void Trim()
    {
        File.Delete(Disk.Partial(path));
        if (times.Count == 0) File.Delete(path);
        else Count();
    }

    /// <summary>Collective.</summary>
    public void Write(double time)
    {
        if (times is [.., var last] && time <= last) return;
        UgridFile file = format();

        // A user who has moved the file away gets a new one.
        if (!ranks.Broadcast([ranks.IsRoot && File.Exists(path)])[0]) (times, planned) = ([], null);
        int earlier = times.Count;
        times.Add(time);
        planned ??= times.Count + TimesAfter(time);
        int wanted = Room(sizeof(double) * file.Points * file.Header.Arrays.Length);
        if (earlier == 0 || room != wanted)
        {
            Move(file, wanted);
            return;
        }
        PlacedWriter.Write(path, path, ranks, writer => file.WriteFrame(writer, offsets, earlier));
        Disk.WriteOnRoot(ranks, path, Count);
        Disk.StartSync(path);
    }

    /// <summary>Collective.</summary>
    public void Sync() => Disk.WriteOnAll(ranks, path, () => Disk.Sync(path));

    static double[] Times(Hdf5Reader file)
    {
        TableReader<double> table = file.Table<double>(UgridHeader.Time, firstRow: 0);
        return table.Table.Rows > 0 ? table.Next((int)table.Table.Rows).ToArray() : throw new InvalidDataException("it has no time");
    }

    void Read(double until, UgridFile? expected)
    {
        using var file = new Hdf5Reader(path);
        times = [.. Times(file).TakeWhile(time => time <= until)];
        if (expected is null) return;
        (long Offset, long[] Extent)[] variables = [.. expected.Header.Arrays.Select(array => file.Locate(UgridHeader.VariableFor(array)))];
        long frames = variables[0].Extent.FirstOrDefault();
        if (!variables.All(variable => variable.Extent.SequenceEqual([frames, expected.Points]))) throw new InvalidDataException("it has another mesh");
        offsets = [.. variables.Select(variable => variable.Offset)];
        room = file.Text("units", of: UgridHeader.Time) == expected.Header.TimeUnits ? (int)frames : 0;
    }

    void Count() => NetCdf.Rewrite(path, UgridHeader.Time, [.. times]);

    int TimesAfter(double time)
    {
        int count = 0;
        for (double next; (next = schedule.After(time)) > time; time = next) count++;
        return count;
    }

    int Room(long frameBytes)
    {
        long frames = Math.Max(Growth, FirstBytes / frameBytes);
        while (frames < times.Count) frames *= Growth;
        return (int)Math.Clamp(planned!.Value, times.Count, frames);
    }

    /// <summary>Puts a new file in place of the old, with the same frames and the present one.</summary>
    void Move(UgridFile file, int wanted)
    {
        long numbers = (times.Count - 1) * file.Points;
        offsets = file.Create(path, [.. times], wanted, (writer, moved) =>
        {
            if (numbers > 0) writer.Copy(path, offsets.Zip(moved), numbers, ranks);
        });
        Disk.PublishTogether(ranks, path);
        room = wanted;
    }
}
