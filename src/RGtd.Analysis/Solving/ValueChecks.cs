namespace RGtd.Analysis;

/// <summary>
/// Other estimates from the same log, to set beside the start value. They are noisier, and no replacement.
/// </summary>
/// <param name="MeanReturn">The mean discounted return of the logged episodes: the behavior policy's value.</param>
/// <param name="WeightedImportance">The target's value by weighted per-decision importance sampling.</param>
/// <param name="DoublyRobust">The weighted doubly robust estimate, which corrects the features' values.</param>
/// <param name="CompletedImportance">
/// Importance sampling in which an episode that is cut off also earns the fitted value of the state where it stops.
/// Unlike the plain one, which uses no features, it then estimates the same thing as the start value.
/// </param>
/// <param name="CutOffEpisodes">
/// How many episodes end without termination. The first two leave out what those would have earned later.
/// </param>
public sealed record ValueChecks(
    IntervalEstimate MeanReturn,
    IntervalEstimate WeightedImportance,
    IntervalEstimate DoublyRobust,
    IntervalEstimate CompletedImportance,
    long CutOffEpisodes);
