using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>Points at which runs on different meshes and orders are compared. The first mesh's cells have equal shares.</summary>
internal sealed class Probes
{
    public const int Count = 8192;

    /// <summary>Multiples of its inverse and inverse square fill a square evenly, and fall in step with no refinement.</summary>
    const double PlasticNumber = 1.324717957244746;

    /// <summary>The same for a cube, with its inverse cube too: the root of x^4 = x + 1.</summary>
    const double CubeFiller = 1.2207440846057596;

    readonly Station[] points;
    readonly Communicator ranks;

    /// <summary>Collective.</summary>
    public Probes(MeshPart mesh, SourceLine where, Communicator ranks)
    {
        ILookup<long, int> byElement = Enumerable.Range(0, Count).ToLookup(k => k * mesh.GlobalCount / Count);
        var places = new double[3 * Count];
        double filler = mesh.Dimension == 3 ? CubeFiller : PlasticNumber;
        for (int element = 0; element < mesh.Count; element++)
        {
            foreach (int k in byElement[mesh.Number(element)])
            {
                (double r, double s, double t) = (Along(k, filler), Along(k, filler * filler), Along(k, filler * filler * filler));
                Vertex place = mesh.At(element, mesh.Shape(element) == Shape.Triangle && r + s > 0 ? new(-r, -s) : new(r, s, t));
                (places[3 * k], places[3 * k + 1], places[3 * k + 2]) = (place.X, place.Y, place.Z);
            }
        }
        ranks.Reduce(places, Reduction.Sum);
        (this.ranks, points) = (ranks, [.. places.Chunk(3).Select(place => new Station("probe", place[0], place[1], where) { Z = place[2] })]);

        static double Along(int k, double period) => 2 * ((k + 1) / period % 1) - 1;
    }

    /// <summary>Collective. The values of each field.</summary>
    public double[][] Sample(IView solution)
    {
        double[] values = StationSet.Locate(points, solution, ranks).Sample();
        int fields = solution.Fields.Count;
        return [.. Enumerable.Range(0, fields)
            .Select(field => Enumerable.Range(0, Count).Select(k => values[k * fields + field]).ToArray())];
    }

    /// <summary>Norms over the points, each relative to the same norm of the reference unless that is zero.</summary>
    public static ErrorNorms Difference(double[] values, double[] reference)
    {
        double[] differences = [.. values.Zip(reference, (value, other) => value - other)];
        return new(
            Relative(all => all.Average(Math.Abs)),
            Relative(all => Math.Sqrt(all.Average(value => value * value))),
            Relative(all => all.Max(Math.Abs)));

        double Relative(Func<double[], double> norm) => norm(differences) / (norm(reference) is > 0 and var size ? size : 1);
    }
}
