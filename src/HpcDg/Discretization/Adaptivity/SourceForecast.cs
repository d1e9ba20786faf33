using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>
/// What the species' sources will make in an interval, whether or not they are split off. They are sampled at the highest degree, since a narrow
/// one can lie between the points of a low degree, and with each element's means for the state.
/// </summary>
internal sealed unsafe class SourceForecast
{
    readonly int[] fields;
    readonly PointFunction function;

    SourceForecast(Problem problem, IReadOnlyList<Expr> sources, int[] species)
    {
        fields = [.. species.Select(k => k + problem.Fields.Count - sources.Count)];
        Expr rate = Kinetics.Stiffness([.. problem.Species.Select(one => one.Name)], sources);
        function = new([.. species.Select(k => sources[k]), rate], Geometry.PlaceNames, [.. problem.Fields, "h"]);
    }

    /// <summary>Null if no source varies from place to place.</summary>
    public static SourceForecast? Of(Problem problem, IReadOnlyList<Expr> sources) =>
        Enumerable.Range(0, sources.Count).Where(k => sources[k].Variables.Overlaps(Geometry.PlaceNames)).ToArray() is [_, ..] species
            ? new(problem, sources, species)
            : null;

    public void Probe(ModalState state, Spectra spectra, int degree, double[] times, double interval)
    {
        (DgSpace space, int width, int outputs, int most) = (state.Solution.Space, state.Solution.Variables + 1, function.Outputs, Shape.Quad.Nodes(degree));
        using var arena = new Arena();
        Lanes* places = arena.Allocate<Lanes>(most * Geometry.PlaceNames.Count), table = arena.Allocate<Lanes>(most * function.TableWidth);
        Lanes* means = arena.Allocate<Lanes>(most * width), values = arena.Allocate<Lanes>(3 * most * outputs), modes = values + most * outputs;
        var maps = new PerOperator<ModeMaps>(space.Layout, op => ModeMaps.Of(ElementOperator.Create(op.Shape, degree, Integration.Quadrature, Form.Weak)));
        foreach (Batch batch in space.Batches)
        {
            int nodes = batch.Operator.Shape.Nodes(degree);
            space.Geometry.Places(batch, ReferenceElement.Of(batch.Operator.Shape, degree).Nodes, places);
            function.Tabulate(places, nodes, table);
            for (int i = 0; i < nodes * width; i++) means[i] = i >= width ? means[i - width] : i < width - 1 ? spectra.Centre(batch, i) : state.Height(batch);
            foreach (double time in function.DependsOnTime ? times : times.AsSpan(0, 1))
            {
                function.SetTime(time);
                function.Evaluate(table, means, nodes, values);

                // A source that the state answers acts only until it has.
                Lanes rate = All(1 / interval);
                for (int n = 1; n <= nodes; n++) rate = Max(rate, values[n * outputs - 1]);
                maps[batch].ToModes.Apply(values, modes, outputs, modes + most * outputs);
                for (int k = 0; k < fields.Length; k++) spectra.Note(batch, fields[k], maps[batch], modes + k, outputs, Lanes.One / rate);
            }
        }
    }
}
