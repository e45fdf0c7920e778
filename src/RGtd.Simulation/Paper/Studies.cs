using static RGtd.Simulation.Study;

namespace RGtd.Simulation;

/// <summary>The published studies, and their findings as claims that can fail.</summary>
internal static class Studies
{
    private const string Comparison = "An Empirical Comparison of Off-policy Prediction Learning Algorithms";

    private static readonly string[] NotCautious = [.. Emphatic, .. Middle];
    private static readonly string[] NotEmphatic = [.. Middle, .. Cautious];

    private static readonly Study OnCollision = new(
        Collision.Name,
        "Collision",
        $"{Comparison} on the Collision Task",
        "Each run draws its own features, and its score is its value error, averaged over all steps.",
        Steps: 20_000,
        OfCollision);

    private static readonly Study InFourRooms = new(
        FourRooms.Name,
        "Four Rooms",
        $"{Comparison} in the Four Rooms Environment",
        "A run's score is its value error, averaged over the eight targets and all steps.",
        Steps: 50_000,
        OfLowVariance)
    {
        Remark = VarianceEffect.Disclosure,
        Grid = GridWith(psiMax: 4),
    };

    public static ImmutableArray<Study> All { get; } =
    [
        OnCollision,
        InFourRooms,
        InFourRooms with
        {
            Name = FourRooms.HighVarianceName,
            Task = "High Variance Four Rooms",
            Claims = OfHighVariance,
        },
    ];

    public static Study? Named(string? name) => All.FirstOrDefault(study => study.Name == name);

    private static Claim[] OfCollision(StudyResults results) =>
    [
        results.WithoutTraces.Lower(
            "At λ = 0, the emphatic rules have less error than all the others.", Emphatic, NotEmphatic),
        results.Tuned.Lower("With λ tuned, they still have less than TD and the gradient rules.", Emphatic, Middle),
        results.Tuned.Lower("With λ tuned, tb, retrace and abtd have the most.", NotCautious, Cautious),
        RGtdBeatsGtd2(results),
        results.Tuned.Lower("Added here: it has less than the emphatic rules.", [RGtdName], Emphatic),
    ];

    private static Claim RGtdBeatsGtd2(StudyResults results) =>
        results.Tuned.Lower("Added here: with λ and c tuned, R-GTD has less error than GTD2.", [RGtdName], ["gtd2"]);

    private static Claim[] OfLowVariance(StudyResults results) =>
    [
        results.Tuned.Lower(
            "Where the ratios vary little, tb, retrace and abtd hold λ back too much: TD and the gradient rules have "
            + "less error.",
            Middle,
            Cautious),
        .. OfBothRooms(results),
    ];

    private static Claim[] OfHighVariance(StudyResults results) =>
    [
        results.Tuned.Lower(
            "Where the ratios vary much, tb, retrace and abtd have the least error.", Cautious, NotCautious),
        .. OfBothRooms(results),
    ];

    private static Claim[] OfBothRooms(StudyResults results)
    {
        var variance = new VarianceEffect(results);
        return
        [
            variance.Harms("With its best setting here, every algorithm has more error under the high variance."),
            variance.HarmsLess("The high variance costs tb, retrace and abtd least.", Cautious, NotCautious),
            results.ByFinal.Lower(
                "Tuned for the last step, etd ends lowest of all but etd-beta.", ["etd"], NotEmphatic),
            results.Tuned.Lower("etd is slower than TD: its average error is greater.", ["td"], ["etd"]),
            RGtdBeatsGtd2(results),
            results.WithoutTraces.Lower("Added here: it also has less at λ = 0.", [RGtdName], ["gtd2"]),
            results.Tuned.Lower(
                "Added here: with λ tuned, it has the least of all.", [RGtdName], [.. NotCautious, .. Cautious]),
        ];
    }
}
