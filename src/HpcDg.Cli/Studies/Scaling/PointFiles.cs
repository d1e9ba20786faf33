using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>What is known of a point: its steps, or else why there are none.</summary>
/// <param name="IsMissing">Whether nothing at all was left of it.</param>
internal sealed record Outcome(Point Point, Timed? Timed, string? Cause = null, bool IsMissing = false);

/// <summary>Each point has a file of its own, so that jobs measure them in any order, or at once, with no lock.</summary>
internal sealed class PointFiles(StudyRequest request)
{
    public const string Unfinished = "It began, but was killed or is still running.";

    static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    readonly string study = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(request.Identity)));

    /// <summary>Within the folder of the study.</summary>
    public static string NameOf(Point point) => Path.Combine("points", point.FileName);

    /// <summary>Collective. Until a point is written again it counts as failed, so that one which is killed leaves no old figures.</summary>
    public void Begin(IReadOnlyList<Point> points, Communicator ranks)
    {
        ranks.Together(() =>
        {
            if (ranks.IsRoot && !request.Overwrite && points.Any(point => File.Exists(PathOf(point)) && Load(point)?.Study != study))
            {
                throw new InputException(
                    new SourceLine(request.Folder), "the folder holds points of another case or options. Choose another --out, or give --overwrite.");
            }
        });
        foreach (Point point in points) Write(new(point, null, Unfinished), ranks);
    }

    /// <summary>Collective.</summary>
    public void Write(Outcome outcome, Communicator ranks) => ranks.Together(() =>
    {
        if (!ranks.IsRoot) return;
        string path = PathOf(outcome.Point);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            Disk.Replace(path, text => text.WriteLine(JsonSerializer.Serialize(new Stored(study, outcome.Timed, outcome.Cause), Style)));
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new RunFailedException($"Cannot write {path}: {Disk.Cause(error)}.");
        }
    });

    public Outcome Read(Point point) => Load(point) switch
    {
        null => Missing(point, File.Exists(PathOf(point)) ? "is damaged" : "is not there"),
        { } stored when stored.Study != study => Missing(point, "is of another case or options"),
        { Timed: { } timed } when timed.Ranks != point.Ranks || timed.Steps < 1 => Missing(point, "is damaged"),
        { } stored => new(point, stored.Timed, stored.Cause),
    };

    string PathOf(Point point) => Path.Combine(request.Folder, NameOf(point));

    static Outcome Missing(Point point, string why) => new(point, null, $"The file {NameOf(point)} {why}.", IsMissing: true);

    Stored? Load(Point point)
    {
        try
        {
            return JsonSerializer.Deserialize<Stored>(File.ReadAllText(PathOf(point)), Style);
        }
        catch (Exception error) when (error is JsonException || Disk.IsFault(error))
        {
            return null;
        }
    }

    sealed record Stored(string Study, Timed? Timed, string? Cause);
}
