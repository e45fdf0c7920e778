namespace RGtd.Analysis;

/// <summary>The warnings about users' rules, and about what was stored of them.</summary>
internal static partial class Catalogue
{
    public static Finding DiscardsTheStart(string rule) => new(
        FindingKind.DiscardsTheStart,
        $"The rule {rule} discards the initial weights, even with nothing to learn from, so it does not start where "
        + "the others do. If its weights follow another vector, as an average does, mark that vector "
        + "[InitialWeights].");

    public static Finding RuleMayDiffer(string rule) => new(
        FindingKind.RuleMayDiffer,
        $"The rule {rule} uses constants from outside its type, and release 1.1 did not record those. If any has "
        + "changed since the model or shard was written, the results mix two rules. Learn or run it again if "
        + "in doubt.");
}
