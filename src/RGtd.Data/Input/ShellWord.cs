namespace RGtd.Data;

internal static class ShellWord
{
    /// <summary>A word as it must be typed into a POSIX shell.</summary>
    /// <param name="word">The word.</param>
    /// <param name="plainMarks">The characters besides letters and digits that are left without quotes.</param>
    public static string Of(string word, string plainMarks = ".,-+_/=")
    {
        bool isPlain = word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || plainMarks.Contains(c));
        return isPlain ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
