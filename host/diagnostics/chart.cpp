// Bars of the speed-up on a logarithmic axis, from the libraries' 1x, with the figures in columns beside
// them.
#include <cmath>

#include "host/diagnostics/figures.hpp"
#include "host/diagnostics/report.hpp"

namespace polybatch::diagnostics {
namespace {

// In pixels. kLetter is the average width of one at this size of font.
constexpr double kMargin = 10, kPlot = 460, kColumn = 80, kBar = 13, kGap = 9, kLine = 18, kLetter = 6.2;
constexpr const char* kColours[] = {"#0072b2", "#56b4e9", "#999999", "#009e73",
                                    "#e69f00", "#d55e00", "#cc79a7"};

std::string caption(const Measurement& measurement) {
  const auto& [subject, field, n] = measurement.what;
  return subject == nullptr ? measurement.caption
                            : fmt::format("{}, p = {}, degree {}", subject->name, field_name(field), n);
}

/// Names of hardware come from outside.
std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char c : text)
    escaped += c < ' ' || c > '~'                 ? " "
               : c == '<' || c == '>' || c == '&' ? fmt::format("&#{};", int{c})
                                                  : std::string(1, c);
  return escaped;
}

class Chart {
 public:
  explicit Chart(const Report& report) : report_(report) {
    for (const Measurement& measurement : report.measurements) {
      const auto letters = static_cast<double>(caption(measurement).size());
      left_ = std::max(left_, 2 * kMargin + kLetter * letters);
      for (const Timing& timing : measurement.timings) {
        widen_axis(measurement.library / timing.whole);
        if (timing.kernels > 0) widen_axis(measurement.library / timing.kernels);
      }
    }
    draw_legend();
    draw_axis();
    for (const Measurement& measurement : report.measurements) draw_group(measurement);
  }

  std::string svg() const {
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"sans-serif\" font-size=\"11\">\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{2}</svg>\n",
        column(report_.any_gpu() ? 3 : 2) + kMargin, y_ + kMargin, body_);
  }

 private:
  void widen_axis(double ratio) {
    low_ = std::min(low_, std::floor(std::log10(ratio)));
    high_ = std::max(high_, std::ceil(std::log10(ratio)));
  }
  double x_of(double ratio) const { return left_ + kPlot * (std::log10(ratio) - low_) / (high_ - low_); }
  /// The right edge of a column of figures, counted from 1.
  double column(int number) const { return left_ + kPlot + kMargin + kColumn * number; }
  double group_height() const { return kBar * static_cast<double>(report_.targets.size()) + kGap; }
  static const char* colour(std::size_t target) { return kColours[target % std::size(kColours)]; }

  void label(double x, double y, const char* anchor, const std::string& text) {
    if (text.empty()) return;
    body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                         xml_text(text));
  }
  void box(double x, double y, double width, double height, const char* fill, bool pale = false) {
    body_ +=
        fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"{}\"{}/>\n", x,
                    y, width, height, fill, pale ? " opacity=\"0.35\"" : "");
  }
  void bar(double ratio, const char* fill, bool pale) {
    box(x_of(std::min(ratio, 1.0)), y_, std::abs(x_of(ratio) - x_of(1)), kBar - 1, fill, pale);
  }

  void draw_legend() {
    label(kMargin, y_, "start",
          fmt::format("{}: speed-up over {}, end to end, on a logarithmic axis", report_.program, kLibrary));
    label(kMargin, y_ += kLine, "start", "One host thread of " + report_.processor);
    for (std::size_t i = 0; i < report_.targets.size(); ++i) {
      const Target& target = report_.targets[i];
      box(kMargin, (y_ += kLine) - 10, 11, 11, colour(i));
      label(kMargin + 17, y_, "start",
            target.name + (target.gpu() ? ", " + target.hardware + "; pale: its kernels only" : ""));
    }
    y_ += kLine + kGap;
  }

  void draw_axis() {
    for (int decade = static_cast<int>(low_); decade <= high_; ++decade) {
      const double ratio = std::pow(10, decade);
      box(x_of(ratio) - 0.5, y_, 1, group_height() * static_cast<double>(report_.measurements.size()),
          decade == 0 ? "#333333" : "#dddddd");
      label(x_of(ratio), y_ - 5, "middle", fmt::format("{:.{}f}x", ratio, std::max(-decade, 0)));
    }
    label(column(1), y_ - 5, "end", "speed-up");
    label(column(2), y_ - 5, "end", "per second");
    if (report_.any_gpu()) label(column(3), y_ - 5, "end", "kernels only");
  }

  void draw_group(const Measurement& measurement) {
    label(left_ - kMargin, y_ + group_height() / 2 + 4, "end", caption(measurement));
    y_ += kGap / 2;
    for (std::size_t i = 0; i < report_.targets.size(); ++i, y_ += kBar) {
      const Timing& timing = measurement.timings[i];
      if (timing.kernels > 0) bar(measurement.library / timing.kernels, colour(i), true);
      bar(measurement.library / timing.whole, colour(i), false);
      label(column(1), y_ + kBar - 3, "end", speed_up(measurement.library / timing.whole));
      label(column(2), y_ + kBar - 3, "end", rate(timing.whole));
      label(column(3), y_ + kBar - 3, "end", kernel_rate(report_.targets[i], timing));
    }
    y_ += kGap / 2;
    box(kMargin, y_, column(report_.any_gpu() ? 3 : 2) - kMargin, 0.5, "#dddddd");
  }

  const Report& report_;
  double low_ = 0, high_ = 1;  // powers of ten
  double left_ = 0, y_ = kLine;
  std::string body_;
};

}  // namespace

std::string as_svg(const Report& report) { return Chart(report).svg(); }

}  // namespace polybatch::diagnostics
