namespace RGtd.Analysis;

/// <summary>One set of equations from a policy's sums, and its solution. It holds no log.</summary>
/// <param name="Sums">All that was summed for the policy.</param>
/// <param name="Moments">The sums behind these equations.</param>
/// <param name="Form">The equations.</param>
/// <param name="Point">Their solution for one c.</param>
/// <param name="HasAutomaticC">Whether we chose that c, and so answer for what it shrinks away.</param>
internal sealed record LogFit(
    PolicySums Sums, LogMoments Moments, ClosedForm Form, SaddlePoint Point, bool HasAutomaticC)
{
    /// <summary>The mean value of the episodes' first states. There must be episodes.</summary>
    public double Estimate => Sums.Steps.StartValue(Point.Weights)!.Value;

    /// <summary>‖Φθ∞‖_D, the size of LSTD's values.</summary>
    public double ValueSize => Form.Equations.Norm(Form.Equations.Limit);
}
