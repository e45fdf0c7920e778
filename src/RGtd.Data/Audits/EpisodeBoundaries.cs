using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace RGtd.Data;

/// <summary>
/// Tells from the states alone where one episode gives way to the next. Within an episode a state follows from the one
/// before, and at a boundary it does not. A boundary's place is the number of rows from a flag to the next start.
/// </summary>
internal static class EpisodeBoundaries
{
    public const int BeforeTheFlag = 0;
    public const int AfterTheFlag = 1;
    public const int OneRowLater = 2;

    // As logarithms of odds: 7 to 1 where something else points to a place, and 3,000 to 1 where nothing does.
    private const double SupportingOdds = 2;
    private const double DecisiveOdds = 8;

    // A reset is this much longer than the usual step, and longer than the step after the flag this often.
    private const double LeastJump = 1.5;
    private const double LeastWins = 0.75;

    /// <summary>Whether the boundaries are clearly at this place, and not right after the flags.</summary>
    /// <param name="steps">The log.</param>
    /// <param name="place">The other place.</param>
    /// <param name="isSuspected">Whether something else points there, so that the states need only agree.</param>
    public static bool LieAt(Steps steps, int place, bool isSuspected = false)
    {
        RowSet ends = steps.Ends & steps.SameLane & steps.SameLane.Previous & steps.SameLane.Previous.Previous;
        if (ends.Count < Audits.FewestCases || steps.States.Length == 0)
        {
            return false;
        }

        // Where the flags cut one unbroken stream, the two surprises differ by about the root of their number.
        double margin = isSuspected ? SupportingOdds : DecisiveOdds + (Audits.Unlikely * Math.Sqrt(ends.Count));
        RowSet starts = place == BeforeTheFlag ? steps.Ends : steps.AfterEnds.Next;
        return steps.IsDiscrete
            ? Surprise(steps, steps.AfterEnds) - Surprise(steps, starts) > margin
            : JumpsAt(steps, ends, place);
    }

    /// <summary>Whether the states start over after some rows, in a log that does not say so.</summary>
    public static bool Follow(Steps steps, RowSet rows)
    {
        RowSet after = rows.Next & steps.SameLane;
        if (after.Count < Audits.FewestCases || 2L * after.Count > steps.Count || steps.States.Length == 0)
        {
            return false;
        }

        if (steps.HasNext)
        {
            return steps.Breaks.Share(after) is { Hits: >= Audits.FewestCases, Value: > Audits.NearlyAll };
        }

        // They are in a few states, which are those of known starts, and in which most other rows are not.
        Tally states = steps.Tally(after, steps.StateKey);
        bool IsAmongThem(int row) => states[steps.StateKey(row)] > 0;
        return steps.IsDiscrete
            && steps.Firsts.Share(IsAmongThem).Value > Audits.NearlyAll
            && (steps.Rows - after).Share(IsAmongThem).Value < 0.5;
    }

    /// <summary>−ln of the chance of the states and the ends, under a Markov chain with a Dirichlet prior.</summary>
    private static double Surprise(Steps steps, RowSet starts)
    {
        const ulong Boundary = 0;
        var contexts = new Tally(steps.Memory);
        var moves = new Tally(steps.Memory);
        void Add(ulong from, ulong to)
        {
            contexts.Add(from);
            moves.Add(Tally.Join(from, to));
        }

        RowSet goingOn = steps.SameLane - starts;
        foreach (int row in steps.Rows)
        {
            Add(goingOn[row] ? steps.StateKey(row - 1) : Boundary, steps.StateKey(row));
        }

        foreach (int row in steps.SameLane & starts)
        {
            Add(steps.StateKey(row - 1), Boundary);
        }

        double prior = 1.0 / (steps.Visits!.Distinct + 1);
        return contexts.Counts.Sum(count => SpecialFunctions.GammaLn(count + 1))
            - moves.Counts.Sum(count => SpecialFunctions.GammaLn(count + prior) - SpecialFunctions.GammaLn(prior));
    }

    /// <summary>Measurements move a little in a step, and far in a reset.</summary>
    private static bool JumpsAt(Steps steps, RowSet ends, int place)
    {
        Series[] features = steps.States;
        IEnumerable<int> around = ends.Previous.Concat(ends.Next.Next);
        double[] variances = Array.ConvertAll(features, feature => around.Select(row => feature[row]).Variance());
        double Jump(int row)
        {
            double squares = 0;
            for (int i = 0; i < features.Length; i++)
            {
                double change = features[i][row] - features[i][row - 1];
                squares += variances[i] > 0 && double.IsFinite(change) ? change * change / variances[i] : 0;
            }

            return Math.Sqrt(squares);
        }

        Proportion wins = ends.Share(end => Jump(end + place) > Jump(end + AfterTheFlag));
        return wins.Value >= LeastWins
            && wins.ErrorsAbove(0.5) > Audits.Unlikely
            && ends.Average(end => Jump(end + place)) > LeastJump * (steps.Rows - steps.Firsts).Select(Jump).Mean();
    }
}
