namespace RGtd.Simulation;

/// <summary>What became of a claim here.</summary>
public enum Verdict
{
    /// <summary>It holds, beyond the noise.</summary>
    Holds,

    /// <summary>The gap that it needs is within the noise.</summary>
    Undecided,

    /// <summary>It does not hold.</summary>
    DoesNotHold,
}

/// <summary>A claim of the paper, checked against our runs.</summary>
/// <param name="Statement">What the paper says.</param>
/// <param name="Verdict">Whether that holds here.</param>
/// <param name="Evidence">What the verdict rests on.</param>
public sealed record Claim(string Statement, Verdict Verdict, string Evidence)
{
    internal Claim(string statement, bool holds, string evidence)
        : this(statement, holds ? Verdict.Holds : Verdict.DoesNotHold, evidence)
    {
    }

    internal string Label => Verdict == Verdict.DoesNotHold ? "Does not hold" : Verdict.ToString();

    /// <summary>The verdict, the statement and the evidence, on one line.</summary>
    public override string ToString() => $"{Label}: {Statement} {Evidence}";
}
