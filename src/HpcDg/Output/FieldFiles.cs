using HpcDg.Discretization;
using HpcDg.Output.Ugrid;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>A run's fields in each format. A restart trims the files of every format, even of one that it no longer writes.</summary>
internal sealed class FieldFiles
{
    const string VtkSuffix = ".hdf", UgridSuffix = ".nc";

    readonly string folder;
    readonly FieldSettings settings;
    readonly Func<ElementBlocks> blocks;
    readonly Communicator ranks;
    readonly FieldSeries vtk;

    /// <summary>A UGRID file has one mesh, so a mesh that changes gets a file for each time.</summary>
    readonly FieldSeries ugridByTime;

    readonly UgridSeries ugrid;

    public FieldFiles(string folder, FieldSettings settings, Func<Subject> subject, Func<ElementBlocks> blocks, Communicator ranks)
    {
        (this.folder, this.settings, this.blocks, this.ranks) = (folder, settings, blocks, ranks);
        vtk = new(Folder, VtkSuffix, (path, time) => new VtkHdf(subject().View, blocks(), ranks, subject().Degrees).Write(path, time), ranks)
        {
            Index = "fields.hdf.series",
        };
        ugridByTime = new(Folder, UgridSuffix, (path, time) => Ugrid(subject().View).Write(path, time), ranks);
        ugrid = new(Path.Combine(folder, $"fields{UgridSuffix}"), () => Ugrid(subject().View), settings.Times, ranks);
    }

    /// <summary>Of the files that hold one time each.</summary>
    public string Folder => Path.Combine(folder, "fields");

    public bool Exist => vtk.HoldsFiles || ugridByTime.HoldsFiles || Path.Exists(ugrid.Path);

    bool WritesVtk => settings.Formats.Contains(FieldFormat.Vtkhdf);

    bool WritesUgrid => settings.Formats.Contains(FieldFormat.Ugrid);

    /// <summary>The names under which <see cref="WriteView"/> may write.</summary>
    public static IEnumerable<string> NamesOf(string view) => [view + VtkSuffix, view + UgridSuffix];

    /// <summary>Collective. Throws if the files cannot be continued from a time. Changes nothing.</summary>
    public void Check(double until) => ugrid.Check(until, isContinued: WritesUgrid && !settings.MeshChanges);

    /// <summary>On the root. Drops what comes after a time.</summary>
    public void Trim(double until, Action<string> note)
    {
        Directory.CreateDirectory(Folder);
        vtk.Trim(until, note);
        ugridByTime.Trim(until, note);
        ugrid.Trim();
    }

    /// <summary>Collective.</summary>
    public void Begin()
    {
        vtk.Begin();
        ugridByTime.Begin();
    }

    /// <summary>Collective. Does nothing to files that already hold this time.</summary>
    public void Write(double time)
    {
        if (WritesVtk) vtk.Write(time);
        if (WritesUgrid && settings.MeshChanges) ugridByTime.Write(time);
        else if (WritesUgrid) ugrid.Write(time);
    }

    /// <summary>Collective. Writes something other than the solution, as a file of its own in each format.</summary>
    public void WriteView(string name, IView view, double time)
    {
        if (WritesVtk) Write(VtkSuffix, new VtkHdf(view, blocks(), ranks).Write);
        if (WritesUgrid) Write(UgridSuffix, new UgridFile(view, settings with { HighestDegree = null }, blocks(), ranks).Write);

        void Write(string suffix, Action<string, double> write)
        {
            string path = Path.Combine(folder, name + suffix);
            write(path, time);
            Disk.PublishTogether(ranks, path);
        }
    }

    /// <summary>Collective.</summary>
    public void Sync()
    {
        vtk.Sync();
        if (settings.MeshChanges) ugridByTime.Sync();
        else ugrid.Sync();
    }

    UgridFile Ugrid(IView view) => new(view, settings, blocks(), ranks);
}
