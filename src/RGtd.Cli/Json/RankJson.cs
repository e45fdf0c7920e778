using RGtd.Analysis;
using RGtd.Data;
using RGtd.Storage;

namespace RGtd.Cli;

/// <summary>What <c>rank --json</c> prints. Each member is a key, which is left out where it is null.</summary>
internal sealed class RankJson(PolicyRanking ranking, LogReading reading) : ResultsJson("rgtd-rank")
{
    public int Transitions => ranking.Transitions;

    public int Episodes => ranking.Episodes;

    public LogReading Reading => reading;

    public bool? LowerIsBetter => ranking.LowerIsBetter ? true : null;

    /// <summary>The highest estimate comes first, even for a cost.</summary>
    public IEnumerable<CandidateJson> Candidates =>
        ranking.Candidates.OrderByDescending(each => each.Value.Estimate).Select(each => new CandidateJson(each));

    public IntervalJson Behavior => IntervalJson.Of(ranking.Behavior);

    public string? Recommended => ranking.Recommended?.Name;

    public IEnumerable<string> Rivals => ranking.Rivals.Select(rival => rival.Name);

    public string Advice => ranking.Advice;

    public IEnumerable<InfluenceJson> Influences =>
        ranking.Influences.Select(each => new InfluenceJson(each.Key, each.Value));

    public ImmutableArray<string> Warnings => ranking.Warnings;

    public ImmutableArray<string> WarningCodes => ranking.WarningCodes;
}

internal sealed class CandidateJson(RankedCandidate candidate)
{
    public string Name => candidate.Name;

    public double Estimate => candidate.Value.Estimate;

    public double? Low => candidate.Value.Low;

    public double? High => candidate.Value.High;

    public bool Trusted => candidate.Trusted;

    public ImmutableArray<string> Reasons => candidate.Reasons;

    public ImmutableArray<string> ReasonCodes => candidate.ReasonCodes;

    public IntervalJson Improvement => IntervalJson.Of(candidate.Improvement);
}

internal sealed record InfluenceJson(string Column, double Share);
