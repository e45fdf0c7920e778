using RGtd.Rules;
using static RGtd.Rules.Vector;

namespace SampleRules;

/// <summary>TDRC with Adam (Kingma and Ba 2015). Its steps are not unbiased, so it names no fixed point.</summary>
[GtdRule("tdrc-adam")]
internal partial struct TdrcAdam
{
    private const double MeanRate = 0.1;
    private const double SquareRate = 0.001;
    private const double Tiny = 1e-8;

    [Parameter(Default = 1, Min = 0)]
    private double _beta;

    [Weights]
    private Vector _theta;

    private Vector _h;
    private Vector _thetaMean;
    private Vector _thetaSquare;
    private Vector _hMean;
    private Vector _hSquare;

    // What each kind of average would be if every direction had been 1. Dividing by it undoes the start at 0.
    private double _meanOfOnes;
    private double _squareOfOnes;

    private void Update(in Step s)
    {
        (Vector forTheta, Vector forH) = Directions(s);
        _meanOfOnes += MeanRate * (1 - _meanOfOnes);
        _squareOfOnes += SquareRate * (1 - _squareOfOnes);

        _theta += s.StepSize * Scaled(forTheta, ref _thetaMean, ref _thetaSquare);
        _h += s.StepSize * s.StepRatio * Scaled(forH, ref _hMean, ref _hSquare);
    }

    private readonly Vector Scaled(Vector direction, ref Vector mean, ref Vector square)
    {
        mean += MeanRate * (direction - mean);
        square += SquareRate * ((direction * direction) - square);
        return mean / _meanOfOnes / (Sqrt(square / _squareOfOnes) + Tiny);
    }

    /// <summary>TDRC's directions for θ and for h.</summary>
    private readonly (Vector ForTheta, Vector ForH) Directions(in Step s)
    {
        double delta = s.Ratio * (s.Reward + (s.Discount * Dot(_theta, s.NextFeatures)) - Dot(_theta, s.Features));
        double expected = Dot(_h, s.Features);
        Vector correction = s.Ratio * s.Discount * expected * s.NextFeatures;
        return ((delta * s.Features) - correction, ((delta - expected) * s.Features) - (_beta * _h));
    }
}
