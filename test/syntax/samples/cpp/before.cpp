#include <map>
#include <string>

namespace shop {

const char* kQuery = R"sql(select  price from items)sql";

template <typename Price>
class Basket {
 public:
  explicit Basket(Price limit):limit_(limit){}
  bool Add(const std::string& name, Price price);
  Price Total() const
  {
    Price sum{};
    for (const auto& [name, price] : items_) sum += price;
    return sum;
  }

 private:
  std::map<std::string, Price> items_;
  Price limit_;
};

template <typename Price>
bool Basket<Price>::Add(const std::string &name,
                        Price price) {
  auto fits = [this](Price more) { return Total() + more <= limit_; };
  if (!fits(price)) {
    return false;
  }
  items_[name] = price;
  return true;
}

enum class Size { kSmall, kLarge };

TEST(BasketTest, RefusesTooMuch) {
  Basket<int> basket(10);
  EXPECT_FALSE(basket.Add("tea", 11));
}

}  // namespace shop
