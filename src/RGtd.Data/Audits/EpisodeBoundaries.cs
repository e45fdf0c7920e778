using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace RGtd.Data;

/// <summary>
/// Tells from the states alone where one episode gives way to the next. Within an episode a state follows from the one
/// before, and at a boundary it does not. A boundary's place is the number of rows from a flagged row to the next start.
/// </summary>
internal static class EpisodeBoundaries
{
    public const int BeforeTheFlag = 0;
    public const int AfterTheFlag = 1;
    public const int OneRowLater = 2;

    /// <summary>Whether the boundaries are clearly at this place, and not right after the flags.</summary>
    /// <param name="steps">The log.</param>
    /// <param name="place">The other place.</param>
    /// <param name="isSuspected">Whether something else points there, so that the states need only agree.</param>
    public static bool LieAt(Steps steps, int place, bool isSuspected = false)
    {
        bool IsInner(int row) => steps.KeepsLane(row) && steps.KeepsLane(row + 1) && steps.KeepsLane(row + 2);
        IEnumerable<int> ends = steps.Rows.Where(row => steps.Ends(row) && IsInner(row));
        int count = ends.Count();
        if (count < Audits.FewestCases || steps.States.Length == 0)
        {
            return false;
        }

        // Where the flags cut one unbroken stream, the two surprises differ by about the root of their number.
        double margin = isSuspected ? 2 : 8 + (3 * Math.Sqrt(count));
        return steps.IsDiscrete ? Surprise(steps, AfterTheFlag) - Surprise(steps, place) > margin : JumpsAt(steps, ends, place);
    }

    /// <summary>−ln of the chance of the states and the ends, under a Markov chain with a Dirichlet prior.</summary>
    private static double Surprise(Steps steps, int place)
    {
        const ulong Boundary = 0;
        var contexts = new Tally(steps.Memory);
        var moves = new Tally(steps.Memory);
        void Add(ulong from, ulong to)
        {
            contexts.Add(from);
            moves.Add(Tally.Join(from + 1, to));
        }

        foreach (int row in steps.Rows)
        {
            bool followsRow = steps.KeepsLane(row);
            bool starts = !followsRow || (place == BeforeTheFlag ? steps.Ends(row) : steps.FollowsEnd(row + 1 - place));
            if (starts && followsRow)
            {
                Add(steps.StateKey(row - 1), Boundary);
            }

            Add(starts ? Boundary : steps.StateKey(row - 1), steps.StateKey(row));
        }

        double prior = 1.0 / (steps.Visits!.Distinct + 1);
        return contexts.Counts.Sum(count => SpecialFunctions.GammaLn(count + 1))
            - moves.Counts.Sum(count => SpecialFunctions.GammaLn(count + prior) - SpecialFunctions.GammaLn(prior));
    }

    /// <summary>Measurements move a little in a step, and far in a reset.</summary>
    private static bool JumpsAt(Steps steps, IEnumerable<int> ends, int place)
    {
        Series[] features = steps.States;
        double[] variances = Array.ConvertAll(features, each => ends.Select(end => each[end - 1]).Concat(ends.Select(end => each[end + 2])).Variance());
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

        Proportion wins = Proportion.Of(ends, end => Jump(end + place) > Jump(end + AfterTheFlag));
        return wins.Value >= 0.75 && wins.ErrorsAbove(0.5) > 3
            && ends.Average(end => Jump(end + place)) > 1.5 * steps.Rows.Where(row => !steps.IsFirst(row)).Select(Jump).Mean();
    }
}
