# frozen_string_literal: true

module Kitchen
  UNITS = %w[g   ml  cup]

  class Recipe
    attr_reader :name

    def initialize(name, serves: 2)
      @name = name
      @parts = {'salt'=>1}
      @serves = serves
    end

    def scale(guests)
      raise ArgumentError, "No guests for #{name}" if guests < 1

      @parts.transform_values { |amount| amount*guests/@serves }.compact
    end

    def self.card(recipe)
      <<~TEXT
        #{recipe.name}
          see the back
      TEXT
    end

    private

    def unit?(word)
        case word
        when /\Akg\z/, *UNITS then true
        else false
        end
    end
  end
end

RSpec.describe Kitchen::Recipe do
  it "scales its parts" do
    expect(Kitchen::Recipe.new("soup").scale(4)).to eq("salt" => 2)
  end
end
