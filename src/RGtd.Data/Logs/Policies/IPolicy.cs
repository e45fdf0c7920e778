namespace RGtd.Data;

/// <summary>A policy that is not in the log's own columns.</summary>
internal interface IPolicy
{
    /// <summary>The column to blame where the action taken has the probability 0.</summary>
    int ActionColumn { get; }

    /// <summary>The probability of the present row's action.</summary>
    /// <param name="rows">The reader, at that row.</param>
    /// <param name="step">The row's state or features.</param>
    double Probability(RowReader rows, LogStep step);
}
