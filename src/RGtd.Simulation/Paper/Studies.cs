using static RGtd.Simulation.Study;
using static RGtd.Simulation.StudyResults;

namespace RGtd.Simulation;

/// <summary>The published studies, and their findings as claims that can fail.</summary>
internal static class Studies
{
    private const string Comparison = "An Empirical Comparison of Off-policy Prediction Learning Algorithms";

    private static readonly string[] Bold = [.. Emphatic, .. Middle];
    private static readonly string[] NotEmphatic = [.. Middle, .. Cautious];

    private static readonly Study InFourRooms = new()
    {
        Name = FourRooms.Name,
        Task = "Four Rooms",
        Paper = $"{Comparison} in the Four Rooms Environment",
        Scoring = "A run's score is its value error, averaged over the eight targets and all steps.",
        Remark = VarianceEffect.Disclosure,
        Steps = 50_000,
        Grid = GridWith(psiMax: 4),
        Claims = OfLowVariance,
    };

    public static ImmutableArray<Study> All { get; } =
    [
        new()
        {
            Name = Collision.Name,
            Task = "Collision",
            Paper = $"{Comparison} on the Collision Task",
            Scoring = "Each run draws its own features, and its score is its value error, averaged over all steps.",
            Steps = 20_000,
            Claims = OfCollision,
        },
        InFourRooms,
        InFourRooms with { Name = FourRooms.HighVarianceName, Task = "High Variance Four Rooms", Claims = OfHighVariance },
    ];

    public static Study? Named(string? name) => All.FirstOrDefault(study => study.Name == name);

    private static Claim[] OfCollision(StudyResults results) =>
    [
        Lower(
            "At λ = 0, the emphatic rules have less error than all the others.",
            results.WithoutTraces,
            Emphatic,
            NotEmphatic),
        Lower("With λ tuned, they still have less than TD and the gradient rules.", results.Tuned, Emphatic, Middle),
        Lower("With λ tuned, tb, retrace and abtd have the most.", results.Tuned, Bold, Cautious),
        Lower("Added here: with λ and c tuned, R-GTD has less error than GTD2.", results.Tuned, [RGtdName], ["gtd2"]),
        Lower("Added here: it has less than the emphatic rules.", results.Tuned, [RGtdName], Emphatic),
    ];

    private static Claim[] OfLowVariance(StudyResults results) =>
    [
        Lower(
            "Where the ratios vary little, tb, retrace and abtd hold λ back too much: TD and the gradient rules have "
            + "less error.",
            results.Tuned,
            Middle,
            Cautious),
        .. OfBothRooms(results),
    ];

    private static Claim[] OfHighVariance(StudyResults results) =>
    [
        Lower("Where the ratios vary much, tb, retrace and abtd have the least error.", results.Tuned, Cautious, Bold),
        .. OfBothRooms(results),
    ];

    private static Claim[] OfBothRooms(StudyResults results)
    {
        var variance = new VarianceEffect(results);
        return
        [
            variance.Harms("With its best setting here, every algorithm has more error under the high variance."),
            variance.HarmsLess("The high variance costs tb, retrace and abtd least.", Cautious, Bold),
            Lower("Tuned for the last step, etd ends lowest of all but etd-beta.", results.ByFinal, ["etd"], NotEmphatic),
            Lower("etd is slower than TD: its average error is greater.", results.Tuned, ["td"], ["etd"]),
            Lower("Added here: with λ and c tuned, R-GTD has less error than GTD2.", results.Tuned, [RGtdName], ["gtd2"]),
            Lower("Added here: it also has less at λ = 0.", results.WithoutTraces, [RGtdName], ["gtd2"]),
            Lower("Added here: with λ tuned, it has the least of all.", results.Tuned, [RGtdName], [.. Bold, .. Cautious]),
        ];
    }
}
