using System.Runtime.InteropServices;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Values on a grid, in the mesh's own coordinates: degrees if there is a projection, which keeps a grid a grid.</summary>
internal sealed class GriddedData : DataFile
{
    readonly Projection? projection;
    readonly Raster raster;
    readonly Box extent;
    readonly Func<int, int>? lineOf;

    public GriddedData(DataRequest request, Projection? projection) : base(request)
    {
        this.projection = projection;
        Lattice lattice = Read(request, inDegrees: projection is not null);
        if (request.Default is { } fill) CollectionsMarshal.AsSpan(lattice.Values).Replace(double.NaN, fill);
        (double[] x, double[] y) = projection is null ? (lattice.X, lattice.Y) : Projected(lattice, projection);
        raster = new(new(x), new(y), lattice.Values);
        lineOf = raster.HasHoles ? lattice.LineOf : null;
        extent = new(x[0] - Reach(raster.X, 0), y[0] - Reach(raster.Y, 0), x[^1] + Reach(raster.X, x.Length - 2), y[^1] + Reach(raster.Y, y.Length - 2));

        double Reach(Knots knots, int interval) => lattice.Margin * (knots[interval + 1] - knots[interval]) + Coverage.Rounding(knots, interval);
    }

    public override Expr Value
    {
        get
        {
            Expr x = Expr.Variable("x"), y = Expr.Variable("y");
            return Within(x, extent.Left, extent.Right, Within(y, extent.Bottom, extent.Top, Expr.Read(new(raster), x, y)));
        }
    }

    public override void Fit(Ground ground, TimeSettings time)
    {
        Cells cells = ground.Patch.Cells;
        foreach (int corner in Request.MayFallShort ? [] : cells.Corners)
        {
            if (corner == Cells.None || cells.Vertices[corner] is var vertex && extent.Meets(Box.Around(vertex))) continue;
            throw Shortfall(
                Request.Whole,
                $"the mesh reaches {Place(cells.Vertices[corner].X, cells.Vertices[corner].Y)}, outside the grid's points, "
                + $"which run from {Place(raster.X[0], raster.Y[0])} to {Place(raster.X[^1], raster.Y[^1])}.");
        }
        if (Coverage.HoleUnder(cells, raster, Request.Outside is null ? null : extent) is var (column, row))
        {
            throw new InputException(
                new(Request.Path, lineOf!(row * raster.X.Count + column)),
                $"the grid has no value at {Place(raster.X[column], raster.Y[row])}, which the mesh needs. Fill it in, or give {Request.Key}.default.");
        }
    }

    public override string ToString() => $"{raster.X.Count} by {raster.Y.Count} values with the checksum {raster.Digest:x16}";

    static Lattice Read(DataRequest request, bool inDegrees)
    {
        using TextFile file = request.Open();
        if (!EsriFile.Starts(file)) return XyzFile.Read(file, request, inDegrees);
        return request.Column is null
            ? EsriFile.Read(file)
            : throw new InputException(request.NamedAt, $"{request.Key}.column cannot be given with an ESRI grid, which has one value at each point.");
    }

    (double[] X, double[] Y) Projected(Lattice lattice, Projection to)
    {
        if (Math.Max(-lattice.Y[0], lattice.Y[^1]) > 90.001 || Math.Max(-lattice.X[0], lattice.X[^1]) > 720)
        {
            throw new InputException(
                Request.Whole, $"with mesh.projection a grid is in longitude and latitude, but this one runs from ({lattice.X[0]}, {lattice.Y[0]}) "
                + $"to ({lattice.X[^1]}, {lattice.Y[^1]}).");
        }
        // 287 degrees east are 73 west.
        double turns = 360 * Math.Round((to.Lon - (lattice.X[0] + lattice.X[^1]) / 2) / 360);
        return ([.. lattice.X.Select(lon => to.ToPlane(lon + turns, 0).X)], [.. lattice.Y.Select(lat => to.ToPlane(0, lat).Y)]);
    }

    string Place(double x, double y) => Wording.Place(x, y, projection);
}
