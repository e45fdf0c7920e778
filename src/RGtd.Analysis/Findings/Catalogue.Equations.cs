namespace RGtd.Analysis;

/// <summary>The warnings about the features, and the equations that they make.</summary>
internal static partial class Catalogue
{
    /// <summary>Values that lose more than this share of their size are heavily shrunk.</summary>
    public const double HeavyShrinkage = 0.1;

    public static Finding UnusedFeatures(int unused, int features) => new(
        FindingKind.UnusedFeatures,
        Invariant($"{unused} of the {features} features are 0 in every state that is visited, so the features are ")
        + "dependent and nothing is learned about those weights.");

    public static Finding DependentFeatures(int features, int rank) => new(
        FindingKind.DependentFeatures,
        Invariant($"The features are linearly dependent: {features} of them span {rank} dimensions, so weights are ")
        + "not unique. If one only varies little about a large mean, as a timestamp does, that variation is lost: "
        + "center it.");

    public static Finding Singular(int rank, int featureRank) => new(
        FindingKind.Singular,
        Invariant($"M is singular (rank {rank} of {featureRank}), so part of the value is not determined. ")
        + "R-GTD sets that part to 0: its answer is unique, but may be far from the truth.");

    public static Finding SingularWithinNoise(int count, double largestSigma, double automaticC) => new(
        FindingKind.SingularWithinNoise,
        Invariant($"M is singular as far as this log can tell: LSTD's answer is mostly noise, and {count} of the ")
        + Invariant($"singular values (up to {largestSigma:G3}) cannot be told from zero. ")
        + Invariant($"That part of the value is not determined; LSTD, GTD2 and any c much above {automaticC:G3} ")
        + "fill it with amplified noise.");

    public static Finding NearlySingular(double smallestSigma) => new(
        FindingKind.NearlySingular,
        Invariant($"M is nearly singular (smallest singular value {smallestSigma:G3}), so part of the value is ")
        + "barely determined: small errors in the data move it a lot, and learners approach it very slowly.");

    public static Finding Unsolvable() => new(
        FindingKind.Unsolvable,
        "The projected Bellman equation has no solution. GTD2's solutions only minimize its error, and TD and TDRC "
        + "have no fixed point.");

    public static Finding ShrunkByC(double c, double automaticC, double lostShare, bool isTuned)
    {
        string loss = Invariant($"they lose {100 * lostShare:G3}% of their size");
        string advice = isTuned ? "That is the price of learning fastest in runs this long. --c auto takes 0.1%."
            : c < automaticC ? Invariant($"Use a larger c; auto gives {automaticC:G6}.")
            : "A larger c would amplify sampling noise; more data would allow one.";
        return Shrunk(Invariant($"With c = {c:G6} the values"), lostShare, $"{loss}. {advice}");
    }

    public static Finding ShrunkByPenalty(Algorithm algorithm, double lostShare) => Shrunk(
        Invariant($"With {algorithm.ParameterName} = {algorithm.Parameter:G6} the values of {algorithm.Name}"),
        lostShare,
        Invariant($"they lose {100 * lostShare:G3}% of their size."));

    public static Finding FarFromTruth(double error, double leastError) => new(
        FindingKind.FarFromTruth,
        Invariant($"The solution is far from the true values: its error is {error:G3}, where these features allow ")
        + Invariant($"{leastError:G3}."));

    private static Finding Shrunk(string values, double lostShare, string loss) => lostShare > HeavyShrinkage
        ? new(FindingKind.HeavyShrinkage, $"{values} are heavily shrunk toward 0: {loss}")
        : new(FindingKind.Shrinkage, $"{values} are shrunk toward 0: {loss}");
}
