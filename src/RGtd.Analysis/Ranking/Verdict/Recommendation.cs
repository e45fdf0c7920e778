using System.Globalization;

namespace RGtd.Analysis;

/// <summary>
/// Which candidate to choose. The best of several looks better than it is. So each trusted candidate must beat the
/// behavior by a margin that all of them would keep at once, and the best that does is chosen.
/// </summary>
internal sealed class Recommendation
{
    private readonly RankedCandidate[] _trusted;
    private readonly bool _isCost;

    public Recommendation(IEnumerable<RankedCandidate> candidates, Estimate behavior, bool lowerIsBetter)
    {
        int sign = lowerIsBetter ? -1 : 1;
        Ranked = [.. candidates.OrderByDescending(each => (each.Trusted, sign * each.Value.Estimate))];
        _trusted = Array.FindAll(Ranked, candidate => candidate.Trusted);
        _isCost = lowerIsBetter;

        bool Beats(RankedCandidate one, Estimate other, int comparisons) =>
            one.Estimate.Minus(other) is var gain && sign * gain.Value > gain.Reach(comparisons);
        Chosen = Array.Find(_trusted, candidate => Beats(candidate, behavior, _trusted.Length));
        Rivals = Chosen is null
            ? []
            : Array.FindAll(_trusted, other => other != Chosen && !Beats(Chosen, other.Estimate, _trusted.Length - 1));
    }

    /// <summary>The trusted candidates with the best first, and then the others.</summary>
    public RankedCandidate[] Ranked { get; }

    /// <summary>Null if no trusted one is surely better than the behavior.</summary>
    public RankedCandidate? Chosen { get; }

    /// <summary>The trusted ones that the log cannot tell from it.</summary>
    public RankedCandidate[] Rivals { get; }

    public string InWords => string.Join(' ', Sentences().OfType<string>());

    private static string Listed(IEnumerable<RankedCandidate> candidates) =>
        string.Join(" or ", candidates.Select(candidate => candidate.Name));

    private string?[] Sentences() => _trusted.Length == 0
        ? ["Keep your current policy. This log cannot judge any of the candidates."]
        : [
            Chosen is null
                ? $"Keep your current policy. The best candidate is {_trusted[0].Name}, and it {GainOf(_trusted[0])}."
                : $"Choose {Chosen.Name}. It {GainOf(Chosen)}.",
            Chosen is null && _trusted[0].Improvement.Low > 0
                ? Invariant($"The best of {_trusted.Length} may look that good by chance.")
                : null,
            Rivals.Length > 0 ? $"The log cannot tell it from {Listed(Rivals)}." : null,
            Ranked.Length > _trusted.Length ? $"The log cannot judge {Listed(Ranked.Except(_trusted))}." : null,
        ];

    /// <summary>Such as "earns 16.7 more than your current policy (95% interval 11.4 to 22.0)".</summary>
    private string GainOf(RankedCandidate candidate)
    {
        bool isLoss = candidate.Improvement.Estimate < 0;
        IntervalEstimate gain = isLoss ? candidate.Improvement.Negated() : candidate.Improvement;

        // The interval's half width gets two digits.
        double digits = 1 - Math.Floor(Math.Log10(gain.Interval?.HalfWidth ?? 0));
        string format = digits < 12 ? $"N{Math.Max(0, digits)}" : "G3";
        string Shown(double? number) => (number ?? double.NaN).ToString(format, CultureInfo.InvariantCulture);
        return $"{(_isCost ? "costs" : "earns")} {Shown(gain.Estimate)} {(isLoss == _isCost ? "more" : "less")} than "
            + $"your current policy (95% interval {Shown(gain.Low)} to {Shown(gain.High)})";
    }
}
